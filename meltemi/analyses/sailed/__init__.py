"""How she really sails: her instrument logs beside her predicted polar."""
