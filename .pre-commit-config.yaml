# The hooks use the tools that ./run-tests installs, so they agree with CI.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types: [python]
      - id: biome
        name: Biome
        entry: .venv/bin/node viewer/node_modules/@biomejs/biome/bin/biome check --write --no-errors-on-unmatched
        language: system
        files: \.(ts|js|mjs|css)$
