"""The rule language: grammar, units, graph, evaluation and trace. It knows nothing of anchors."""
