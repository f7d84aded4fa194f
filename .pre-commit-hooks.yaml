- id: symlin-check
  name: symlin check
  description: Refute wrong formulas about linear-phase FIR filters in LaTeX, Markdown, reStructuredText, HTML and notebooks
  entry: symlin check
  language: python
  files: (?i)\.(tex|ltx|latex|md|markdown|myst|qmd|rmd|mdx|html|htm|xhtml|rst|rest|txt|ipynb)$
  # One run sees all files, so that a chapter is read within the main file that inputs it.
  require_serial: true
