"""What the solved line means: its checks and its write-up."""
