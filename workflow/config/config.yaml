# Defaults. Override with `--config key=value` or `--configfile FILE`; write lists as key=a,b.
# A court's profile can replace defaults, in its `settings` section; the command line wins over both.
# src/javert/settings.py checks types and refuses unknown keys. docs/choices.md gives the reasons.

# Data
raw: null                 # a folder of extracts; default raw/ if it holds any, else the simulated court
analysis: null            # a table with y, c, d, z, to skip the data stages
profile: null             # a court's profile; default profile.yaml among the extracts, else sao_paulo
switch_data: false        # true lets the simulated court run in a folder that holds results from your own data
scale: 1                  # size of the simulated court, relative to the paper's
effect: heterogeneous     # or none
simulation_seed: 0

# The columns of an `analysis` table; docs/estimator.md describes each
outcome: [y]              # or two columns of dates: start,end
censoring: []             # default c; or the follow-up's last date, as a column or a date
event: null               # a 0/1 flag in place of the follow-up; default `event`, if there is no c
treatment: d
instrument: [z]           # one or several
weights: null             # sampling weights

reading: ours             # or literal: the method as printed, without the departures that docs/choices.md lists

# Cases
offences: null            # a list of offences in place of the profile's: codigo_penal, or a CSV file

# Classification and treatment
rule_reading: operative   # or literal: any mention of art. 107 I, art. 89 or an agreement
phrases: both             # fixed (the profile's list), learned (words and word pairs) or both
refit_on_all_labels: true # false keeps the model of the training split
split_seed: 0
several_sentences: merits # or last
judge_from: sentence      # or case
appeal_reading: outcome   # whether a conviction stands afterwards; or flip: the paper's D = 1 - T if reversed
drop_flags: []            # drop cases whose sentence or appeal has one of these flags
unpunished_appeal_flags: [extinguished, annulled]  # D = 0, whatever the appeal's label
unchanged_appeal_flags: [penalty_only]             # D = T, whatever the appeal's label

# Outcome, instrument and sample
male_threshold: 0.9       # a first name is male if men are more than this share of its bearers
match_threshold: 0.95
recidivism_classes: null  # all; new_offences: not letters and executions; or prosecutions: classes that decide guilt.
                          # By default robust counts new offences, and the paper's models count all
count_redistributed: false  # true: also a case numbered before the ruling's year, at its latest distribution
same_day_recidivism: false
last_day_recidivism: true # a case on the follow-up's last day sets `event`; Y = C either way
count_earlier_offences: true  # false: not a later case whose offences all came before; the profile needs offence_date
instrument_decision: trial  # or final
leave_out: case           # or pair
caseload_years: all       # sample: caseloads and Z from the sample's years; followed: and from those followed long enough
min_judge_cases: 21
min_district_judges: 2
min_follow_up_days: 730
trim_instrument: null     # to the range common to both arms; default only under São Paulo's profile, and never for robust

# Estimator
spec: paper               # series, or robust, which is recommended and is always run beside it
link: null                # logit or identity; this and the next two override spec
degree: null
rows: null                # all or at_risk
knots: 0                  # with any, a spline of that degree takes the polynomial's place
first_stage: linear       # or logit; this and the next four hold for every specification
first_stage_degree: null  # default 2; under robust, 1 in a judge's leniency, with any bends that the data show
first_stage_knots: 0
trim: 0.01                # a propensity score below 0 becomes this, and one above 1 as far below 1
fixed_effects: []         # beside the district's, such as district:start_year
controls: []              # columns of the analysis table; text is a category
interact: null            # the controls that may change the effect; default all under robust; or none
cluster: null             # default the district if there are several, else the row
grid: []                  # default: weekly for a year, then monthly
v: []                     # default: 41 points between the propensity score's 5th and 95th percentiles
bootstrap: 399
bootstrapped: [main, alternative]  # models with intervals, beside robust; naive, later, first and processing can be added
group_intervals: false    # intervals for each district under a logit, which takes a second bootstrap
level: 0.9
seed: 0

# Policies
policy: cap:0.5           # judges stricter than this quantile become it; or floor:Q, or shift:A in the propensity score
longer_is_better: true    # the aim of the optimal rule

# Checks and audit
covariates: []            # for balance and monotonicity (0/1 in an `analysis` table); default all that the profile has
processing_in_first_stage: false
local_linear_variance: nn # or hc1, hc3
relaxations: [0.05, 0.1]  # values of B, beside the breakdown point and half of it
rival_draws: 49           # for the intervals of the naive estimator and the parametric MTE
bounds_draws: 99          # for the intervals around bounds, and the tests of censoring
placebo_draws: 99
rehearsal_draws: 99       # of robust, on made-up outcomes with a known effect
audit_thresholds: [0.95, 0.97, 1]
uncertain_share: 0.05
monte_carlo_samples: 100
monte_carlo_draws: 99     # bootstrap draws of paper and series; robust has those of `bootstrap`
monte_carlo_bootstrapped: 100  # how many of the samples give paper and series intervals, which is slow
monte_carlo_courts: []    # default all; docs/validation.md lists them

# Jobs per sharded stage. Results do not depend on it.
shards: 4
