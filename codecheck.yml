---
# The files that `make book` regenerates, for a CODECHECK. No such check has taken place, so this
# names no codechecker and no certificate.
version: https://codecheck.org.uk/spec/config/1.0/
source: >-
  The code is an independent companion to the paper, by the tempctrl contributors. The authors
  named below wrote the paper; they did not write this code, and have not endorsed it.
paper:
  title: The Value of Temporary Control for the M/M/1 Queue
  authors:
    - name: Odysseas Kanavetas
    - name: Camiel M. P. Koopmans
    - name: Floske M. Spieksma
  reference: https://arxiv.org/abs/2605.31573
manifest:
  - file: _build/reproduction/report.md
    comment: Each printed cell beside the computed one, a verdict on each claim checked, and the slips
  - file: _build/reproduction/report.json
    comment: The same, for programs
  - file: _build/reproduction/claims/verdicts.csv
    comment: The theorems, numbers and remarks that were checked on the paper's rows
  - file: _build/reproduction/tables/table1.csv
    comment: Table 1
  - file: _build/reproduction/tables/table2.csv
    comment: Table 2
  - file: _build/reproduction/tables/table3.csv
    comment: Table 3
  - file: _build/reproduction/tables/table4.csv
    comment: Table 4
  - file: _build/reproduction/tables/table5.csv
    comment: Table 5; its k and iterations differ from the printed ones
  - file: _build/reproduction/tables/table6.csv
    comment: Table 6; its k and iterations differ from the printed ones
  - file: _build/reproduction/tables/table7.csv
    comment: Table 7; its k and iterations differ from the printed ones
  - file: _build/reproduction/tables/table8.csv
    comment: Table 8; its k and iterations differ from the printed ones
  - file: _build/reproduction/figures/figure01.png
    comment: Figure 1, from its caption
  - file: _build/reproduction/figures/figure02.png
    comment: Figure 2, from its caption
  - file: _build/reproduction/figures/figure03.png
    comment: Figure 3, from its caption
  - file: _build/reproduction/figures/figure04.png
    comment: Figure 4, from its caption
  - file: _build/reproduction/figures/figure05.png
    comment: Figure 5, from its caption
  - file: _build/reproduction/figures/figure06.png
    comment: Figure 6, from its caption
  - file: _build/reproduction/figures/figure07.png
    comment: Figure 7, from its caption
  - file: _build/reproduction/figures/figure08.png
    comment: Figure 8, from its caption
  - file: _build/reproduction/figures/figure09.png
    comment: Figure 9, from its caption
  - file: _build/reproduction/figures/figure10.png
    comment: Figure 10, from its caption
  - file: _build/reproduction/figures/figure11.png
    comment: Figure 11, from its caption
  - file: _build/reproduction/figures/figure12.png
    comment: Figure 12, from its caption
  - file: _build/reproduction/figures/figure13.png
    comment: Figure 13, from its caption
  - file: _build/reproduction/figures/figure14.png
    comment: Figure 14, from its caption
