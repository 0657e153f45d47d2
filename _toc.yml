format: jb-book
root: index
parts:
  - caption: Start here
    chapters:
      - file: pages/primer
      - file: pages/glossary
      - file: notebooks/tutorial
  - caption: The five papers
    chapters:
      - file: notebooks/sc_ldgm
      - file: notebooks/ara
      - file: notebooks/polar_ldgm
      - file: notebooks/dumer
      - file: notebooks/universal_polar
  - caption: Results
    chapters:
      - file: pages/what-holds
      - file: pages/gallery
  - caption: Beyond the paper
    chapters:
      - file: pages/beyond # the build adds each notebook's second part after this page
  - caption: Manual
    chapters:
      - file: docs/installing
      - file: docs/rerunning
      - file: docs/record
      - file: docs/own-code
      - file: docs/codes
      - file: docs/files
      - file: docs/clusters
      - file: docs/monte-carlo
      - file: docs/sum-product
      - file: docs/polar
      - file: docs/speed
      - file: docs/architecture
      - file: docs/adding-a-paper
      - file: docs/publishing
      - file: pages/api
  - caption: References
    chapters:
      - file: pages/bibliography
