"""What a topic reads, whether the pipe was written as a line or as a network."""
