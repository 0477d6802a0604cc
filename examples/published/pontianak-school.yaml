# A reconstruction from a paper, and not a verdict on a real building: a study that redesigns the three-storey school
# SMP Negeri 13 Pontianak with seven storeys, in ETABS 2016. Its printed results are the `claims`.
# Values marked "assumed" are not in the paper. It prints forces for one pile cap only, so the others stay missing.
format: 1
project: Seven-storey school, Pontianak (reconstructed from a paper)
standards: [SNI 2847:2013, SNI 1727:2013]
system: SRPMB
defaults:
  fc: 30 MPa
  fy: 400 MPa
  fyt: 240 MPa
  cover: 40 mm

# The paper shows its spectrum only as a picture, so SNI 1726 is not audited.
building:
  KDS: B
  high_seismicity: false
  SDS: 0.028  # assumed: soft soil in Pontianak, on the maps of 2012
  rho: 1
  wind: {pressure: 0.77 kN/m2}

# The paper writes 1.206 and 0.894 in terms of SDS.
# The last two keep the live load, which hides uplift, so the required 0.9D combinations are not in the list.
combinations:
  - 1.4D
  - 1.2D + 1.6L
  - 1.2D + L ± Wx
  - 1.2D + L ± Wy
  - 1.206D + L ± 0.3Ex ± Ey
  - 1.206D + L ± Ex ± 0.3Ey
  - 0.9D ± Wx
  - 0.9D ± Wy
  - 0.894D + L ± 0.3Ex ± Ey
  - 0.894D + L ± Ex ± 0.3Ey

floors:
  Classrooms: {use: classroom, live: 1.92 kN/m2}
  Ground corridor: {use: lobby, live: 4.79 kN/m2}
  Upper corridors: {use: upper_corridor, live: 3.83 kN/m2}
  Offices: {use: office, live: 2.40 kN/m2}
  Computer rooms: {use: office, live: 4.79 kN/m2}
  Library: {use: library_stacks, live: 7.18 kN/m2}
  Laboratories: {use: laboratory, live: 2.87 kN/m2}

beams:
  B20/40:
    b: 200 mm
    h: 400 mm
    l: 3 m
    side: 2D13
    support: {top: 2D25, bottom: 2D25, stirrups: Ø10-150}
    span: {top: 2D25, bottom: 2D25, stirrups: Ø10-165}
  B25/50:
    b: 250 mm
    h: 500 mm
    l: 7 m  # the longer of its two spans
    side: 2D13
    support: {top: 3D22, bottom: 2D22, stirrups: Ø10-200}
    span: {top: 2D22, bottom: 3D22, stirrups: Ø10-215}
  B30/60:
    b: 300 mm
    h: 600 mm
    l: 6 m
    side: 2D19
    support: {top: 3D22, bottom: 2D22, stirrups: Ø10-250}
    span: {top: 2D22, bottom: 3D22, stirrups: Ø10-265}
  B40/80 stair:
    b: 400 mm
    h: 800 mm
    l: 4 m
    side: 2D25
    support: {top: 3D25, bottom: 2D25, stirrups: Ø10-250}
    span: {top: 2D25, bottom: 3D25, stirrups: Ø10-350}
  B40/80:
    b: 400 mm
    h: 800 mm
    side: 2D22
    support: {top: 4D22, bottom: 2D22, stirrups: Ø10-250}
    span: {top: 2D22, bottom: 4D22, stirrups: Ø10-350}

columns:
  K30/30: {b: 30 cm, h: 30 cm, l: 4 m, bars: 8D13, ties: Ø10-200}
  K35/35: {b: 35 cm, h: 35 cm, l: 4 m, bars: 10D13, ties: Ø10-200}
  K40/40: {b: 40 cm, h: 40 cm, l: 4 m, bars: 8D16, ties: Ø10-250, claims: {Ag: 160000 mm2}}
  K Lift: {b: 40 cm, h: 40 cm, l: 4 m, bars: 10D13, ties: Ø10-200}
  K50/50: {b: 50 cm, h: 50 cm, l: 4 m, bars: 14D16, ties: Ø10-250}
  K60/60: {b: 60 cm, h: 60 cm, l: 4 m, bars: 18D16, ties: Ø10-250}

slabs:
  Floor:
    kind: two_way
    h: 100 mm
    fy: 500 MPa  # assumed, for wire mesh
    cover: 20 mm  # assumed
    x: {both: M6-150}
    y: {both: M6-150}
  Stair:  # its thickness is not printed
    kind: one_way
    cover: 20 mm  # assumed
    x: {both: D10-150}
    y: {bottom: Ø8-170}

tie_beams:  # their bars are not printed
  Sloof A: {b: 300 mm, h: 600 mm}
  Sloof B: {b: 400 mm, h: 800 mm}

pile_caps:
  P1:
    lx: 2100 mm
    ly: 1050 mm
    h: 850 mm
    cover: 80 mm
    column: 600 x 600
    # The paper once prints a spacing of 150 cm, but calculates with 105 cm, and only that fits the cap.
    piles: {nx: 2, ny: 1, diameter: 35 cm, spacing: 105 cm, Qa: 120.403 tf}
    x: {bottom: D22-200}
    y: {bottom: D22-250}
    P_service: 214.080 tf  # the paper sets this factored load against the allowable one
    forces:
      - {case: C24, P: 2081.060 kN, Mx: 19.150 kNm, My: 4.600 kNm}
    claims:
      theta: 18.435 deg
      Eg: 0.898
      Qg: 216.144 tf
      n_required: 2
      beta1: 0.836
      m: 15.686
      x.bottom.d: 759 mm
      y.bottom.d: 737 mm
      x.Mu: 234.119 kNm
      y.Mu: 0.000 kNm
      x.Rn: 0.215 MPa  # wrong: spread over the length, not the width; 235.1e6 / (0.9 × 1050 × 759²) = 0.432
      x.rho_required: 0.00054  # wrong for the same reason: 0.00109
      y.Rn: 0.000 MPa
      rho_min: 0.00180  # wrong: that ratio is for grade 420, and weaker bars need 0.0020
      As_min: 1366.2 mm2/m  # 1434.510 mm² in 1.05 m. Wrong: taken on d, not h; 0.0020 × 850 = 1700
      x.s_design: 235.842 mm  # wrong for the same reason: 380.13 / 1.700 = 223.6
      y.s_design: 258.711 mm  # likewise, so the bars at 250 mm are too few
