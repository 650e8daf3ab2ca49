"""What is usual on a yacht: the figures that stand in for those that nobody gave."""
