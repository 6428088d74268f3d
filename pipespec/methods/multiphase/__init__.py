"""Gas and liquid in one pipe: the pattern, holdup and pressure gradient by each correlation."""
