# A made-up three-storey office, from its site to its piles, with one of each kind of element.
format: 1
project: Three-storey office
standards: [SNI 2847:2019, SNI 1726:2019, SNI 1727:2020, SNI 8460:2017]
system: SRPMK
second_order: true
defaults: {fc: 30 MPa, fy: 420 MPa, fyt: 420 MPa, cover: 40 mm}

building:
  occupancy: office
  Ss: 0.8
  S1: 0.35
  layers:
    - {thickness: 6 m, N: 10}
    - {thickness: 24 m, N: 40}
  x: {T: 0.48 s, Vt: 900 kN, scale: 1.1, modal_mass: 0.95}
  y: {system: SRPMK+SDSK, T: 0.3 s, Vt: 1100 kN, modal_mass: 0.93, frame_share: 0.28}
  claims: {SDS: 0.629, KDS: D}

storeys:  # lowest first
  L1:
    height: 4 m
    W: 5000 kN
    P: 13000 kN
    x: {delta_e: 6 mm, shear: 900 kN, torsion_ratio: 1.05, strength: 2600 kN}
    y: {delta_e: 2 mm, shear: 1100 kN, torsion_ratio: 1.12, strength: 3800 kN}
  L2:
    height: 4 m
    W: 4500 kN
    P: 7500 kN
    x: {delta_e: 12 mm, shear: 700 kN, torsion_ratio: 1.05, strength: 2400 kN}
    y: {delta_e: 4.5 mm, shear: 860 kN, torsion_ratio: 1.1, strength: 3600 kN}
  L3:
    height: 4 m
    W: 2500 kN
    P: 2700 kN
    x: {delta_e: 16 mm, shear: 330 kN, torsion_ratio: 1.04, strength: 2000 kN}
    y: {delta_e: 7 mm, shear: 400 kN, torsion_ratio: 1.1, strength: 3200 kN}

floors:
  Offices:
    use: office
    live: 2.4 kN/m2
    partitions: 0.72 kN/m2
    dead: 4.5 kN/m2
    layers:
      - {material: reinforced_concrete, thickness: 140 mm}
      - {material: mortar, thickness: 30 mm}
      - {material: ceiling}
      - {weight: 0.25 kN/m2}

combinations:
  U1: 1.4D
  U2: 1.2D + 1.6L
  U3: 1.326D + L ± 1.3Ex ± 0.39Ey
  U4: 1.326D + L ± 0.39Ex ± 1.3Ey
  U5: 0.774D ± 1.3Ex ± 0.39Ey
  U6: 0.774D ± 0.39Ex ± 1.3Ey

beams:
  B1:
    b: 350 mm
    h: 600 mm
    l: 6 m
    ln: 5.4 m
    continuity: both_ends
    slab_steel: 6D10
    Vg: 95 kN
    support: {top: 5D19, bottom: 3D19, stirrups: 3D10-100}
    span: {top: 3D19, bottom: 3D19, stirrups: 2D10-150}
    forces:
      - {at: support, case: U3, M: -240 kNm, V: 165 kN}
      - {at: support, case: U5, M: 95 kNm, V: 40 kN}
      - {at: span, case: U2, M: 120 kNm, V: 85 kN}
  B2:
    system: gravity
    fc: K-300
    lebar: 30 cm
    h: 0,6 m
    tumpuan: {atas: [3D22, 2D22], bawah: 2D22+1D19, sengkang: Ø10-150}
    lapangan: {atas: 2D22, bawah: 3D22, sengkang: P10-200}
    loads:
      - {at: span, case: D, M: 4 tf.m}
      - {at: span, case: L, M: 30 kNm}

columns:
  K1:
    b: 600 mm
    h: 600 mm
    l: 4 m
    lu: 3.4 m
    bars: 12D22
    faces: [4, 4]
    ties: 4D13-125
    end_ties: 4D13-100
    forces:
      - {case: U2, P: 1850 kN, Mx: 25 kNm, My: 30 kNm, Vx: 14 kN, Vy: 12 kN}
      - {case: U3, P: 1600 kN, Mx: 90 kNm, My: 310 kNm, Vx: 130 kN, Vy: 40 kN}
      - {case: U5, P: 700 kN, Mx: 75 kNm, My: 280 kNm, Vx: 120 kN, Vy: 35 kN}
  K2:
    b: 600 mm
    h: 600 mm
    l: 4 m
    lu: 3.4 m
    bars: 12D22
    faces: [4, 4]
    ties: 4D13-125
    end_ties: 4D13-100
    forces:
      - {case: U3, P: 1050 kN, Mx: 70 kNm, My: 220 kNm, Vx: 105 kN, Vy: 32 kN}
      - {case: U5, P: 420 kN, Mx: 60 kNm, My: 200 kNm, Vx: 95 kN, Vy: 28 kN}

joints:
  J1: {below: K1, above: K2, x: [B1, B1], y: [B1, B1], hoops: 4D13-100}

walls:
  SW1:
    system: SDSK
    lw: 3 m
    t: 300 mm
    hw: 12 m
    hu: 3.4 m
    horizontal: 2D13-200
    vertical: 2D16-200
    boundary: {length: 600 mm, bars: 10D19, faces: [2, 5], hoops: 5D13-75}
    forces:
      - {case: U4, P: 1500 kN, M: 2900 kNm, V: 420 kN}
      - {case: U6, P: 600 kN, M: 2800 kNm, V: 410 kN}

coupling_beams:
  CB1:
    b: 400 mm
    h: 1000 mm
    ln: 1.5 m
    diagonal: 4D19
    angle: 25 deg
    stirrups: 3D13-100
    cross_legs: 7
    forces:
      - {case: U4, V: 290 kN}

slabs:
  S1:
    kind: two_way
    h: 140 mm
    cover: 20 mm
    lnx: 5.65 m
    lny: 5.65 m
    beams: 350 x 600
    x: {top: D10-150, bottom: D10-200}
    y: {top: D10-150, bottom: D10-200}
    forces:
      - {at: x, case: U2, M: -16 kNm/m, V: 28 kN/m}
      - {at: x, case: U2, M: 8 kNm/m, V: 0 kN/m}
      - {at: y, case: U2, M: -16 kNm/m, V: 28 kN/m}
      - {at: y, case: U2, M: 8 kNm/m, V: 0 kN/m}
  Stair:
    kind: one_way
    h: 150 mm
    cover: 20 mm
    l: 3 m
    rise: 170 mm
    going: 290 mm
    x: {bottom: D10-200}
    y: {bottom: D10-250}
    forces:
      - {at: x, case: U2, M: 15 kNm/m, V: 20 kN/m}

pile_caps:
  P4:
    lx: 2 m
    ly: 2 m
    h: 700 mm
    cover: 75 mm
    column: 600 x 600
    dowels: 12D22
    piles: {nx: 2, ny: 2, diameter: 400 mm, spacing: 1.2 m, method: driven, length: 20 m, Nb: 40, N: 20, SF: 3}
    x: {bottom: D19-150}
    y: {bottom: D19-150}
    service:
      - {case: D+L, P: 1480 kN}
      - {case: D+0.7E, P: 1250 kN, Mx: 70 kNm, My: 260 kNm}
    forces:
      - {case: U2, P: 1850 kN, Mx: 33 kNm, My: 40 kNm}
      - {case: U3, P: 1600 kN, Mx: 118 kNm, My: 401 kNm}

footings:
  F1:  # under the entrance canopy
    lx: 1.5 m
    ly: 1.5 m
    h: 400 mm
    cover: 75 mm
    column: 300 x 300
    dowels: 4D16
    qa: 100 kPa
    SF: 3
    x: {bottom: D16-200}
    y: {bottom: D16-200}
    P_service: 160 kN
    My_service: 9 kNm
    forces:
      - {case: U2, P: 170 kN, My: 12 kNm}

tie_beams:
  TB1: {b: 300 mm, h: 500 mm, ln: 5.4 m, top: 3D16, bottom: 3D16, stirrups: D10-150, P_column: 1850 kN}
