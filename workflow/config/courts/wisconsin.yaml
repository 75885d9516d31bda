# Wisconsin's circuit courts, as a table of cases and a table of judgments. docs/another-court.md walks through it.
name: Wisconsin circuit courts

period:
  follow_up_end: 2015-12-31
  later_sample_from: 2015

files:
  judge_within_district: true
  layouts:
    - table: cases
      case_key: [countyName, caseNo]  # numbers repeat across counties
      columns: {start_date: filingDate, district: countyName, case_class: caseType, subject: wcisClsCode,
                party: name, birth_date: dob, sex: sex, race: race}
    - table: decisions  # a row for each charge, date and sanction
      case_key: [countyName, caseNo]
      columns: {date: orderDate, judge: dispoCtofc, sanction: supervision}

decisions:
  final:
    date: first
    rows: that_date
    combine: any
    punished:
      when: {sanction: prison|jail|house of correction}
      unless: {sanction: stayed}

identity:
  name_order: last_first
  letters_only: true
  must_agree: [birth_date]
  if_missing: drop

covariates:
  male: {label: Male, when: {sex: ^male$}}
  white: {label: White, when: {race: caucasian}}
  theft: {label: Theft, when: {subject: theft}}
  drugs: {label: Drugs, when: {subject: drug}}

settings:
  min_follow_up_days: 30
  caseload_years: followed
  last_day_recidivism: false
  trim_instrument: false

words:
  treatment: incarceration
  treated: incarcerated
  event: a new charge
  district: county
  districts: counties
