# A reconstruction from a paper, and not a verdict on a real building: E. G. Lumbantobing, S. Nababan, Indrastono and
# Sukamta, "Perencanaan Struktur Kondotel Grand Darmo Suite Surabaya", Universitas Diponegoro. Its printed results are
# the `claims`. Values marked "assumed" are not in the paper, and those marked "inferred" follow from its results.
# Bars that it shows only in drawings stay missing.
format: 1
project: Thirteen-storey condotel, Surabaya (reconstructed from a paper)
standards: [SNI 03-2847-2002, SNI 03-1726-2002]
system: SRPMK
defaults:
  fc: 30 MPa
  fy: 400 MPa
  fyt: 400 MPa  # assumed

building:
  zone: 2
  soil: soft
  I: 1  # assumed: the paper prints 2, beside a risk category of 1, and the two look swapped
  R: 8.5
  storey_count: 13
  hn: 43 m
  analysis: response_spectrum
  x: {T: 1.685077 s, modal_mass: 0.9888}
  y: {T: 1.571036 s, modal_mass: 0.9883}

# The list has no combination with 0.9D.
combinations:
  - 1.4D
  - 1.2D + 1.6L
  - 1.2D + L ± Ex ± 0.3Ey
  - 1.2D + L ± 0.3Ex ± Ey

beams:
  G2A:
    b: 350 mm
    h: 650 mm
    l: 5 m
    ln: 4.6 m
    cover: 25 mm  # inferred from φMn
    Vg: 53.068 kN
    slab_steel: none  # the paper counts none
    support: {top: 4D19, bottom: 3D19, stirrups: 2D10-100}
    span: {top: 3D19, bottom: 3D19, stirrups: 2D10-150}  # the top bars are assumed
    loads:
      - {at: left, case: D, M: -29.994 kNm}
      - {at: left, case: L, M: -9.636 kNm}
      - {at: left, case: E, M: 168.564 kNm}
      - {at: right, case: D, M: -49.882 kNm}
      - {at: right, case: L, M: -13.554 kNm}
      - {at: right, case: E, M: 143.208 kNm}
    forces:
      - {at: span, M: 46.275 kNm}
    claims:
      m: 15.686
      rho_min: 0.0035
      rho_b: 0.033
      rho_max: 0.024
      left.top.Mu: 208.194 kNm  # wrong: that is D + L + E; 1.2 × 29.994 + 9.636 + 168.564 = 214.19
      right.top.Mu: 206.584 kNm  # wrong for the same reason: 1.2 × 49.882 + 13.554 + 143.208 = 216.62
      left.bottom.Mu: 128.934 kNm  # wrong: that is E − D − L; 168.564 − 0.9 × 29.994 = 141.57
      right.bottom.Mu: 79.833 kNm  # wrong for the same reason: 143.208 − 0.9 × 49.882 = 98.31
      support.top.As: 1133.54 mm2
      support.bottom.As: 850.16 mm2
      support.phi_Mn_neg: 210.421 kNm
      span.phi_Mn_pos: 159.543 kNm
      support.Mpr_neg: 326.644 kNm
      support.Mpr_pos: 247.242 kNm
      V_sway: 124.758 kN
      support.Ve: 177.825 kN
      support.Av: 157 mm2
  Unnamed: {}  # opposite G2A at the joint, and known only by its Mpr
  G7C:  # under a landing
    system: gravity  # assumed
    b: 250 mm
    h: 400 mm
    l: 2.8 m
    cover: 25 mm
    forces:
      - {at: support, M: -945.07 kgf.m}
      - {at: span, M: 427.85 kgf.m}
  BA:  # a secondary beam
    system: gravity  # assumed
    b: 200 mm
    h: 450 mm
    l: 5 m

# Column D-3 at the mezzanine, and the storeys next to it, whose section is assumed to be the same.
# The paper prints no moments, so they are taken as zero.
columns:
  C1 above:
    b: 550 mm
    h: 750 mm
    forces:
      - {case: gravity, P: 3239.217 kN}
      - {case: sway x, P: 3242.230 kN}
      - {case: sway y, P: 3268.362 kN}
  C1:
    b: 550 mm
    h: 750 mm
    l: 4.5 m
    forces:
      - {case: gravity, P: 3640.489 kN}
      - {case: sway x, P: 3652.566 kN, Vx: 76.648 kN}
      - {case: sway y, P: 3680.232 kN, Vy: 68.006 kN}
  C1 below:
    b: 550 mm
    h: 750 mm
    forces:
      - {case: gravity, P: 4015.751 kN}
      - {case: sway x, P: 4006.856 kN}
      - {case: sway y, P: 4055.344 kN}

# The paper sums the moments at two joints each way, from columns and beams whose bars it only draws. One term comes
# from a beam that it describes: 326.644 kNm in 1.2 × (326.644 + 160.425) = 584.482 kNm.
joints:
  Under C1:
    below: C1 below
    above: C1
    x: [G2A, Unnamed]
    claims:
      x.first.Mpr_neg: 326.644 kNm
      x.first.Mnb_neg: 326.644 kNm  # wrong, on the safe side: the sum is of Mn, not Mpr; 210.421 / 0.8 = 263.0

walls:
  SW3:
    system: SDSK
    lw: 5.25 m
    t: 250 mm
    hw: 43 m
    hu: 3.2 m
    delta_u: 205.04 mm
    horizontal: 2D13-200
    vertical: 2D16-200
    boundary: {length: 1200 mm}
    forces:
      - {P: 10227.44 kN, M: 1056.92 kNm, V: 712.2 kN}
    claims:
      Acv: 1312500 mm2
      Ig: 3.015 m4
      aspect: 8.19
      alpha_c: 0.167
      rho_t: 0.0053
      rho_l: 0.008
      Vn: 3984.108 kN
      Vn_segment_max: 5990.715 kN
      extreme_stress: 8.7 MPa
      stress_limit: 6 MPa
      design_drift: 0.007
      c_limit: 1250.0 mm
      # Wrong for the rectangle that the paper describes. Its concrete alone needs 10227440 / (0.85 × 30 × 0.85 × 250)
      # = 1887 mm, and symmetric bars add to that. 1673 mm would need ends that are thicker than the web.
      c: 1673 mm
      boundary.required_length: 1148 mm  # wrong for the same reason: 2069 − 525 = 1544, so 1200 mm is too short

# The paper takes 1 kgf as 10 N, and so do these moments.
slabs:
  SB:
    kind: two_way
    h: 120 mm  # inferred, with the cover, from d
    cover: 20 mm
    fy: 240 MPa
    x: {both: P10-125}
    y: {both: P10-125}
    forces:
      - {at: x, M: 4.32417 kNm/m}
      - {at: x, M: -10.12452 kNm/m}
      - {at: y, M: 3.49603 kNm/m}
      - {at: y, M: -9.16677 kNm/m}
    claims:
      x.bottom.d: 95 mm
      y.bottom.d: 85 mm
      x.bottom.As: 628 mm2/m
      x.bottom.Rn: 0.599 MPa
      y.bottom.Rn: 0.605 MPa
      x.top.Rn: 1.402 MPa
      y.top.Rn: 1.586 MPa
      x.bottom.rho_required: 0.0025
      y.bottom.rho_required: 0.0026
      x.top.rho_required: 0.0060
      y.top.rho_required: 0.0068
      x.bottom.As_design: 554.17 mm2/m  # wrong, on the safe side: 1.4 / fy is a beam's minimum; 0.0020 × 120000 = 240
      y.bottom.As_design: 495.83 mm2/m  # likewise
      x.top.As_required: 571.24 mm2/m
      y.top.As_required: 580.34 mm2/m
  Flight:
    kind: one_way  # assumed
    h: 150 mm
    cover: 20 mm
    fy: 240 MPa
    rise: 180 mm
    going: 300 mm
    forces:
      - {at: x, M: -16.763 kNm/m}
      - {at: y, M: -8.0892 kNm/m}
  Landing:
    kind: one_way  # assumed
    h: 150 mm
    cover: 20 mm
    fy: 240 MPa
    forces:
      - {at: x, M: -4.8701 kNm/m}
      - {at: y, M: -2.2083 kNm/m}

# Only their names are printed, which give the count and diameter of the piles. The layouts are assumed.
pile_caps:
  1P40: {piles: {nx: 1, ny: 1, diameter: 40 cm}}
  3P50: {piles: {layout: triangle, diameter: 50 cm}}
  4P50: {piles: {nx: 2, ny: 2, diameter: 50 cm}}
  8P50: {piles: {nx: 4, ny: 2, diameter: 50 cm}}
