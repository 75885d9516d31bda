raw: null
analysis: null
profile: null
scale: 1
effect: heterogeneous
simulation_seed: 0
rule_reading: operative
phrases: both
refit_on_all_labels: true
split_seed: 0
several_sentences: merits
judge_from: sentence
drop_flags: []
unpunished_appeal_flags: [extinguished, annulled]
unchanged_appeal_flags: [penalty_only]
match_threshold: 0.95
recidivism_classes: all
same_day_recidivism: false
instrument_decision: trial
leave_out: case
caseload_years: all
min_judge_cases: 21
min_district_judges: 2
min_follow_up_days: 730
trim_instrument: true
spec: paper
link: null
degree: null
rows: null
controls: []
cluster: null
grid: []
v: []
bootstrap: 399
bootstrapped: [main, alternative]
level: 0.9
seed: 0
covariates: []
processing_in_first_stage: false
local_linear_variance: nn
relaxations: [0.05, 0.1]
placebo_draws: 99
audit_thresholds: [0.95, 0.97, 1]
uncertain_share: 0.05
monte_carlo_samples: 100
monte_carlo_draws: 99
shards: 4
