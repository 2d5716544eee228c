"""The register: artefacts, gauges, transducers and auxiliary instruments, ours or a customer's."""
