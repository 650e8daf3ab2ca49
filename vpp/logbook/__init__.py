"""From a yacht's instrument readings to how she sails. Every threshold here is our assumption unless it is cited."""
