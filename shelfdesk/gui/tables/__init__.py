"""Tables that work like a spreadsheet, and the pages made of them."""
