"""What makes a class a Processing algorithm, and the one run of a map."""
