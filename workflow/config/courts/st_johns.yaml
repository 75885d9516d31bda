# St. Johns County, Florida, as its clerk exports it: a row for each charge. docs/another-court.md walks through it.
name: St. Johns County, Florida

period:
  follow_up_end: 2019-11-30
  later_sample_from: 2017

files:
  date_order: month_first
  layouts:
    - table: cases
      columns:
        case_number: Case Number
        start_date: Case Open Date
        case_class: Court Type
        judge: Judge
        subject: Initial Charge
        offence_date: Offense Date
        party: {join: [First Name, Last Name]}
        birth_date: Date of Birth
        sex: Sex
        race: Race
    - table: decisions
      columns: {case_number: Case Number, date: Disposition Date, result: Disposition}

decisions:
  final:
    only: {when: {result: [adjudicated guilty, adjudication withheld]}}
    punished: {when: {result: adjudicated guilty}}

identity:
  letters_only: true
  must_agree: [birth_date]

covariates:
  male: {label: Male, when: {sex: ^m$}}
  white: {label: White, when: {race: ^w$}}
  age: {label: Age, years_since: birth_date}
  drugs: {label: Drugs, when: {subject: cannabis|cocaine|drug}}

settings:
  fixed_effects: ['case_class:start_year']  # felonies and misdemeanours go to different judges
  cluster: defendant
  min_follow_up_days: 1
  caseload_years: followed

words:
  treatment: adjudication of guilt
  treated: adjudicated guilty
  untreated: adjudication withheld
  event: new case
  district: county
  districts: counties
