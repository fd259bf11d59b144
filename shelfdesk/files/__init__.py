"""Reading and writing what users store: workbooks and `.shelfdesk` documents."""
