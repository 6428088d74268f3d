"""A line on the seabed: its weight coat, its stability and its strength against the sea."""
