"""Answer inputs as Elvex's own command does: its lines, its XML and its traces."""
