"""A warming target that must hold with a given chance. The policy search stays one for a single run."""
