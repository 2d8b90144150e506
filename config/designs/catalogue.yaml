# The designs that a scheme can name under 'design'. This file is compiled into the program.
#
# A row is one comparison: the weights marked + against those marked -, in the order of the scheme's
# 'weights'. 'nominals' are in any one unit. A stored run keeps the rows that it was given.
#
# Three more take any number of weights of one nominal value:
#   all-pairs    each against each: 1-2, 1-3, ..., 2-3, ...
#   cyclic       each against the next, and the last against the first (NPL Good Practice Guide 71,
#                section 3.6). With equal uncertainties, least squares shares the closure evenly.
#   one-to-one   the first against each of the others.

# The names A.1.1 to C.10 are those of Cameron, Croarkin and Raybold, NBS Technical Note 952, which
# was not consulted. The rows are from inputs of the NIST Mass Code, published by E. Alfvin in
# Python-MassCode. All but C.8 and C.10 give the factors of the NIST/SEMATECH e-Handbook, 2.3.4.1.
A.1.1:
  nominals: [1, 1, 1]
  rows: ["+ - .", "+ . -", ". + -"]

A.1.2:
  nominals: [1, 1, 1, 1]
  rows: ["+ - . .", "+ . - .", "+ . . -", ". + - .", ". + . -", ". . + -"]

A.1.4:
  nominals: [1, 1, 1, 1, 1]
  rows: ["+ - . . .", "+ . - . .", "+ . . - .", "+ . . . -", ". + - . .",
         ". + . - .", ". + . . -", ". . + - .", ". . + . -", ". . . + -"]

C.2:
  nominals: [5, 3, 2, 1, 1, 1]
  rows:
    - "+ - - + - ."
    - "+ - - . + -"
    - "+ - - - . +"
    - "+ - - . . ."
    - "+ . - - - -"
    - ". + - + - -"
    - ". + - - + -"
    - ". + - - - +"
    - ". . + - - ."
    - ". . + - . -"
    - ". . + . - -"

C.8:   # Only the first row holds the 5, so nothing checks it.
  nominals: [5, 2, 2, 1, 1]
  rows:
    - "+ - - - ."
    - ". + - + -"
    - ". + - - +"
    - ". + - . ."
    - ". + . - -"
    - ". . + - -"
    - ". . . + -"

C.10:
  nominals: [5, 2, 2, 1, 1, 1]
  rows:
    - "+ - - - - +"
    - "+ - - - + -"
    - "+ - - + - -"
    - "+ - . - - -"
    - "+ . - - - -"
    - ". + - + - ."
    - ". + - - . +"
    - ". + - . + -"

# NPL Good Practice Guide 71, section 3.7, as printed: its fourth and fifth rows are the same.
# The weights are its 1000, 1000S, 500, 200, 200D, 100 and 100C.
NPL-subdivision:
  nominals: [10, 10, 5, 2, 2, 1, 1]
  rows:
    - "+ - . . . . ."
    - "+ . - - - . -"
    - ". + - - - . -"
    - ". . + - - . -"
    - ". . + - - . -"
    - ". . . + - . ."
    - ". . . + . - -"
    - ". . . . + - -"
    - ". . . . . + -"

# H. Chander, Regression analysis in aerostatic weighing and weighing series (VU Amsterdam and NMi,
# 2006): the first scheme of section 4.5, and each of the ten possible comparisons once (4.4).
NMi:
  nominals: [10, 5, 2, 2, 1, 1]
  rows:
    - "- + + + + ."
    - "- + + + + ."
    - "- + + + . +"
    - "- + + + . +"
    - ". - + + + ."
    - ". - + + . +"
    - ". . - + . ."
    - ". . - . + +"
    - ". . . - + +"
    - ". . . . - +"

NMi-all:
  nominals: [10, 5, 2, 2, 1, 1]
  rows:
    - "- + + + + ."
    - "- + + + . +"
    - ". - + + + ."
    - ". - + + . +"
    - ". . - + - +"
    - ". . - + + -"
    - ". . - + . ."
    - ". . - . + +"
    - ". . . - + +"
    - ". . . . - +"
