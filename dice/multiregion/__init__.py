"""What the models of several regions share: their table, policies, welfare accounts, words and charts."""
