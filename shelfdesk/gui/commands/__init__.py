"""What the menus, the toolbar and the keys do. Each module declares its commands as data."""
