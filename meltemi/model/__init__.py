"""From a case to the physics packages' objects, with every estimate noted."""
