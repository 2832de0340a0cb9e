"""Commands, menus, bars, icons and themes."""
