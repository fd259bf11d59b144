"""The Pallets tab."""
