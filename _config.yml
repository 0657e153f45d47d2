title: nearcap
author: the nearcap developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*"]
bibtex_bibfiles: [references.bib]
execute:
  execute_notebooks: "off" # papermill has run them
parse:
  myst_enable_extensions: [dollarmath, amsmath, colon_fence]
sphinx:
  recursive_update: true
  config:
    # Jupyter Book's own list has Thebe, whose script fails on every page.
    extensions:
      - jupyter_book
      - myst_nb
      - sphinx_book_theme
      - sphinx_comments # unused, but Jupyter Book always configures it
      - sphinx_copybutton
      - sphinx_design
      - sphinx_external_toc
      - sphinxcontrib.bibtex
      - sphinx-mathjax-offline
    add_module_names: false
    bibtex_cite_id: cite-{key}
    bibtex_default_style: plain
    copybutton_prompt_text: ">>> "
    html_copy_source: false # they are staged copies, of no use to a reader
    # Unlisted files load in the file system's order, and print.css must override the others.
    html_css_files: [book.css, curves.css, motion.css, print.css]
    html_js_files: [curves.js, enlarge.js, formulas.js, motion.js, places.js, print.js, search.js, wide.js]
    html_domain_indices: false
    html_use_index: false
    mathjax3_config: # a chapter has hundreds of formulas, so each is set as it comes near
      loader: {load: [ui/lazy]}
      options:
        lazyMargin: 600px
        menuOptions: {settings: {inTabOrder: false}} # Tab stops at links and controls only
    myst_heading_anchors: 3
    nb_code_prompt_show: Show code
    nb_code_prompt_hide: Hide code
    nb_render_markdown_format: myst
    nb_merge_streams: true
    smartquotes: false # it would rewrite primes, and a reader's own labels
    templates_path: [_templates]
    toc_object_entries_show_parents: hide
    html_theme_options:
      navbar_persistent: []
      use_download_button: false
