title: The value of temporary control
author: the tempctrl contributors
copyright: "2026"
exclude_patterns: [".*", "**/.*", _build, README.md, benchmarks, dist, results, tempctrl, tests, tools]
only_build_toc_files: true

execute:
  execute_notebooks: force
  timeout: 600

bibtex_bibfiles: [book/references.bib]

parse:
  myst_enable_extensions: [amsmath, colon_fence, dollarmath, substitution]

html:
  favicon: book/_static/favicon.svg
  use_multitoc_numbering: false

latex:
  use_jupyterbook_latex: false  # it turns numfig back on

sphinx:
  extra_extensions: [sphinx.ext.autodoc, sphinx.ext.viewcode, sphinx-mathjax-offline]
  local_extensions: {_ext: book}
  config:
    autodoc_member_order: bysource
    autodoc_typehints: none
    default_role: code
    html_css_files: [book.css]
    html_static_path: [book/_static]
    html_theme_options:
      navbar_persistent: []  # otherwise the theme shows two search bars
      back_to_top_button: false  # on a phone it covers charts and the calculator's answer
      home_page_in_toc: true
      extra_footer: An independent companion to arXiv:2605.31573, not written or endorsed by its authors.
      use_download_button: true
      use_fullscreen_button: false
    mathjax3_config:
      startup: {typeset: false}  # formulas.js typesets what is in view
      options:
        menuOptions: {settings: {inTabOrder: false}}  # otherwise every formula is a tab stop
    myst_heading_anchors: 3
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_merge_streams: true
    numfig: false  # "Fig. 2" would clash with the paper's numbers
    toc_object_entries: false
