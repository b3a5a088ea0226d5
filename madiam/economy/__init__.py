"""The MADIAM business problem (Barth and Hasselmann), reconstructed from the paper's text."""
