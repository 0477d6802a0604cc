# A reconstruction from a paper, and not a verdict on a real building: "Analisa Struktur Gedung Kantor Pramuka Kota
# Ambon Dengan Menggunakan Metode Kekuatan Batas" (2024). Its printed results are the `claims`.
# Values marked "assumed" are not in the paper. What it leaves out and is not assumed stays missing.
format: 1
project: Two-storey office, Ambon (reconstructed from a paper)
standards: [SNI 2847:2019, SNI 1727:2020]
system: SRPMK  # assumed: the paper names no system, but checks the size limits of special frames
second_order: true  # assumed: the paper magnifies no moment
defaults:
  fc: 25 MPa
  fy: 420 MPa
  fyt: 420 MPa
  cover: 40 mm

floors:
  Second floor: {use: office, live: 3.59 kN/m2}
  Roof: {use: roof, live: 1 kN/m2}

beams:
  B1:
    b: 400 mm
    h: 550 mm
    l: 6 m
    ln: 5.4 m  # assumed: between columns K1
    continuity: both_ends  # assumed
    support: {top: 6D16, bottom: 3D16, stirrups: 2Ø10-100}
    span: {top: 2D16, bottom: 4D16, stirrups: 2Ø10-150}
    forces:
      - {at: support, M: -193.421 kNm, V: 132.450 kN}
      - {at: span, M: 115.087 kNm}
    claims:
      Ec: 21409.5 MPa  # wrong: 4700 × √25 = 23500; the paper's figure is that of 20.75 MPa
      beta1: 0.85
      rho_b: 0.025
      rho_min: 0.0030  # wrong: √25 / (4 × 420) is below the floor of 1.4 / 420 = 0.00333
      rho_max: 0.0190  # wrong: 0.75ρb is the 2002 rule; εt = 0.004 gives 0.85 × 25 × 0.85 / 420 × 3 / 7 = 0.01843
      R_max: 6.475 MPa  # wrong for the same reason: 7.741 × (1 − 7.741 / (2 × 21.25)) = 6.331
      support.d: 492 mm
      support.top.Mn_required: 214.912 kNm
      support.Rn: 2.220 MPa
      support.rho_required: 0.0056
      support.As_required: 1101 mm2
      support.n_required: 6
      support.top.As: 1206 mm2
      support.top.a: 59.609 mm
      support.Mn_neg: 234.183 kNm
      support.phi_Mn_neg: 210.765 kNm
      span.bottom.Mn_required: 127.874 kNm
      span.Rn: 1.3207 MPa
      span.rho_required: 0.0032
      span.As_required: 639 mm2
      span.n_required: 4
      span.bottom.As: 804 mm2
      span.bottom.a: 39.739 mm
      span.Mn_pos: 159.478 kNm
      span.phi_Mn_pos: 127.582 kNm  # wrong: φ is taken as 0.8 here alone; 0.9 × 159.5 = 143.5
      support.Vc_least: 164.000 kN  # √f′c / 6 is the 2002 rule, and just within 2% of 0.17√f′c
      support.phi_Vc: 123.000 kN
      support.Vs_required: 12.600 kN  # wrong: with 0.17√f′c, 132.45 / 0.75 − 167.28 = 9.32
      support.Av_s: 0.061 mm2/mm  # wrong for the same reason: 9320 / (420 × 492) = 0.045
      support.Av: 157 mm2
      support.Av_s_provided: 1.570 mm2/mm
      span.Av_s_provided: 1.047 mm2/mm
      span.wide_spacing: 246 mm
  B2:
    b: 300 mm
    h: 400 mm
    l: 6 m
    ln: 5.6 m  # assumed: between columns K2
    continuity: both_ends  # assumed
    support: {top: 5D16, bottom: 3D16, stirrups: 2Ø8-100}
    span: {top: 2D12, bottom: 3D12, stirrups: 2Ø8-150}

columns:
  K1:
    b: 600 mm
    h: 600 mm
    lu: 3.45 m  # assumed
    bars: 10D22
    ties: 2Ø8-150
    forces:
      - {P: 797.779 kN, Mx: 170.115 kNm, Vy: 65.503 kN}
      - {case: sizing, P: 822.982 kN}
    claims:
      Ag_trial: 98757.83 mm2
      Ag: 360000 mm2
      Ast: 3799.4 mm2
      rho: 0.01055
      edge: 59 mm
      phi_Pn_max: 4765.806 kN
      y.d: 541 mm
      y.e: 213 mm
      y.e_min: 33 mm
      y.Vc_plain: 270.500 kN
      y.phi_Vc: 202.875 kN
      y.Av: 100 mm2
      y.Av_s_provided: 0.670 mm2/mm
      y.Av_s_min: 0.476 mm2/mm  # wrong: b / (3 fy) is the 2002 rule; 0.35 × 600 / 420 = 0.500
      y.wide_spacing: 271 mm
  K2:
    b: 400 mm
    h: 400 mm
    lu: 3.6 m  # assumed
    bars: 8D16
    ties: 2Ø8-150
    forces:
      - {case: sizing, P: 890.059 kN}  # the paper prints no moment for it
    claims: {Ag_trial: 106807.13 mm2}

slabs:
  Floor:  # the paper gives only its thickness
    kind: two_way
    h: 130 mm
    cover: 20 mm  # assumed
    lnx: 5.6 m  # assumed: a bay of 6 m by 5 m, with beams B1 all round
    lny: 4.6 m
    beams: 400 x 550
