# A reconstruction from a paper, and not a verdict on a real building: Budianto, A. A. Lingga and G. S. Budi,
# "Perhitungan Gedung 10 Lantai dengan Perencanaan Sistem Rangka Pemikul Momen Khusus (SRPMK) di Jalan Sepakat II Kota
# Pontianak", Universitas Tanjungpura. The building is an exercise of theirs. Its printed results are the `claims`.
# Values marked "assumed" are not in the paper. It prints no forces for beams, columns or piles.
format: 1
project: Ten-storey offices and flats, Pontianak (reconstructed from a paper)
standards: [SNI 2847:2013, SNI 1726:2012, PPURG 1987]
system: SRPMK
defaults:
  fc: 30 MPa
  fy: 420 MPa
  fyt: 240 MPa
  cover: 40 mm  # as the drawing of column K1 has it; assumed for the beams

building:
  occupancy: office
  hn: 40.8 m
  W: 93389.060 kN
  site_class: SE
  Ss: 0.017
  S1: 0.022
  rho: 1
  analysis: response_spectrum
  x: {T: 1.380 s, Vt: 224.367 kN, scale: 12.03}
  y: {T: 1.380 s, Vt: 223.877 kN, scale: 12.06}
  claims:
    Fa: 2.5
    Fv: 3.5
    SMS: 0.043
    SM1: 0.077
    SDS: 0.028
    SD1: 0.051
    T0: 0.362 s
    Ts: 1.812 s
    risk_category: II
    Ie: 1
    KDS: A
    R: 8
    Omega0: 3
    Cd: 5.5
    Cu: 1.7
    Ta: 1.312 s
    x.T_used: 1.380 s
    x.Sa: 0.028
    x.Cs: 0.034  # wrong: 0.0283 / 8 = 0.0035, so the floor of 0.01 governs
    x.V: 3175.228 kN  # wrong for the same reason: 0.01 × 93389 = 933.9
    x.V_required: 2698.944 kN  # wrong for the same reason: category A needs only 0.01 W, which is 933.9
    Ev: 0.055  # in 1.255D and 0.845D. Wrong: 0.2 × 0.0283 = 0.0057

# 0.2 SDS is 0.006, not 0.055. The slip is on the safe side in all four.
combinations:
  - 1.4D
  - 1.2D + 1.6L
  - 1.255D + L ± Ex ± 0.3Ey
  - 1.255D + L ± 0.3Ex ± Ey
  - 0.845D ± Ex ± 0.3Ey
  - 0.845D ± 0.3Ex ± Ey

floors:
  Offices:
    use: office
    live: 2.5 kN/m2
    dead: 0.97 kN/m2
    layers: &finishes
      - {material: mortar, thickness: 20 mm}
      - {material: tile, thickness: 5 mm}
      - {material: ceiling}
      - {material: ducting, weight: 0.25 kN/m2}
    claims: {dead_load: 0.97 kN/m2}
  Sports floor: {use: gymnasium, live: 4 kN/m2, dead: 0.97 kN/m2, layers: *finishes}
  Flats: {use: dwelling, live: 2 kN/m2, dead: 0.97 kN/m2, layers: *finishes}
  Roof:
    use: roof
    live: 1.5 kN/m2
    dead: 0.43 kN/m2
    layers:
      - {material: ceiling}
      - {material: ducting, weight: 0.25 kN/m2}
    claims: {dead_load: 0.43 kN/m2}

# Each clear span is assumed to lie between columns K1. B3 and B4 are ground beams, which the paper designs as beams.
beams:
  B1:
    b: 300 mm
    h: 600 mm
    l: 5 m
    ln: 4.15 m  # assumed
    side: 2D22
    support: {top: 5D22, bottom: 3D22, stirrups: Ø10-45}
    span: {top: 2D22, bottom: 3D22, stirrups: Ø10-100}
    claims:
      support.ldh: 297 mm  # wrong: that is for fy = 400; 420 × 22 / (5.4 × √30) = 312.4
      support.ld_special_top: 965.25 mm  # wrong for the same reason: 3.25 × 312.4 = 1015
      support.hook_tail: 264 mm
  B2:
    b: 500 mm
    h: 1000 mm
    l: 10 m
    ln: 9.15 m  # assumed
    side: 4D22
    support: {top: 10D22, bottom: 6D22, stirrups: Ø10-50}
    span: {top: 6D22, bottom: 8D22, stirrups: Ø10-100}
  B3:
    b: 300 mm
    h: 600 mm
    l: 5 m
    ln: 4.15 m  # assumed
    side: 2D22
    support: {top: 2D22, bottom: 3D22, stirrups: Ø10-45}
    span: {top: 5D22, bottom: 3D22, stirrups: Ø10-100}
  B4:
    b: 500 mm
    h: 1000 mm
    l: 10 m
    ln: 9.15 m  # assumed
    side: 4D22
    support: {top: 6D22, bottom: 8D22, stirrups: Ø10-50}
    span: {top: 10D22, bottom: 6D22, stirrups: Ø10-100}

columns:
  K1:
    b: 850 mm
    h: 850 mm
    l: 3.4 m
    lu: 2.4 m  # assumed: under beam B2
    bars: 16D25
    faces: [5, 5]
    end_ties: 4D13-100
    ties: 4D13-150
    both: {k: 1.085}  # inferred from k·lu / r, since the paper prints neither k nor lu
    forces: [{P: 4000 kN}]  # assumed: over Ag f′c / 10, as the paper's use of the column rules implies
    claims:
      edge: 65.5 mm
      x.bar_pitch: 179.75 mm
      x.slenderness: 10.212
      x.c_balanced: 461.471 mm
  K2:
    b: 750 mm
    h: 750 mm
    l: 3.4 m
    lu: 2.4 m  # assumed: under beam B2
    bars: 12D25
    end_ties: 4D13-100
    ties: 4D13-150
    forces: [{P: 2000 kN}]  # assumed, likewise

slabs:
  Stair:
    kind: one_way
    h: 150 mm
    cover: 30 mm
    rise: 14.17 cm
    going: 27.50 cm
    x: {top: D10-200, bottom: D10-200}
    y: {bottom: D10-250}
    forces:
      - {at: x, M: 14.588 kNm/m}
      - {at: y, M: 0 kNm/m}
    claims:
      beta1: 0.836
      rho_max: 0.022
      rho_min: 0.0018
      As_min: 270 mm2/m
      x.bottom.d: 115 mm
      x.Rn: 1.226 MPa
      x.rho_required: 0.003
      x.As_design: 379.500 mm2/m  # wrong, on the safe side: ρmin = 0.0033 is a beam's; 0.002992 × 115000 = 344.1
      x.s_design: 206.851 mm  # wrong for the same reason: 78.54 / 0.3441 = 228.3
      y.s_design: 290.741 mm
  Ground floor:
    kind: two_way  # assumed
    h: 200 mm
    fy: 500 MPa
    cover: 20 mm  # assumed
    x: {both: M10-150}
    y: {both: M10-150}
  Floors: &upper_slab
    kind: two_way  # assumed
    h: 150 mm
    fy: 500 MPa
    cover: 20 mm  # assumed
    x: {both: M8-150}
    y: {both: M8-150}
  Roof slab: *upper_slab

# The cover, and that the bars lie both ways in the bottom, are assumed. The spacing of the piles is not printed.
pile_caps:
  P1:
    lx: 3.5 m
    ly: 3.5 m
    h: 0.8 m
    cover: 75 mm  # assumed
    piles: {nx: 3, ny: 3, diameter: 0.3 m}
    x: &mat {bottom: D22-150}
    y: *mat
  P2:
    lx: 3 m
    ly: 3 m
    h: 0.8 m
    cover: 75 mm  # assumed
    piles: {nx: 3, ny: 3, diameter: 0.25 m}
    x: *mat
    y: *mat
  P3:
    lx: 2 m
    ly: 3 m
    h: 0.8 m
    cover: 75 mm  # assumed
    piles: {nx: 2, ny: 3, diameter: 0.25 m}
    x: *mat
    y: *mat
  P4:
    lx: 1 m
    ly: 2 m
    h: 0.8 m
    cover: 75 mm  # assumed
    piles: {nx: 1, ny: 2, diameter: 0.25 m}
    x: *mat
    y: *mat
