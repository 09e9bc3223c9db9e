"""Mathematics as it is written: parsed from text, kept in its order, printed in several dialects."""
