# A made-up court, which `javert simulate DIR --layout example_state` writes. docs/profile.md explains the keys.
name: Example state
extends: brazil

period:
  first_start: 2014-01-01
  last_start_year: 2019
  follow_up_end: 2021-06-30
  later_sample_from: 2016
  horizon_years: 6

files:
  date_format: '%Y%m%d'
  has_appeals: false
  layouts:
    - scraper: the court's export
      table: cases
      requires: [Autos, Fase, Rito, Código do assunto, Forma de entrada, Autuação]
      columns: {case_number: Autos, status: Fase, case_class: Rito, subject: Código do assunto,
                distribution: Forma de entrada, start_date: Autuação, district: Comarca}
    - scraper: the court's export
      table: parties
      requires: [Autos, Pessoa, Polo]
      columns: {case_number: Autos, party: Pessoa, role: Polo, counsel: Patrono}
    - scraper: the court's export
      table: movements
      requires: [Autos, Evento]
      columns: {case_number: Autos, movement: Evento}
    - scraper: the court's export
      table: sentences
      requires: [Autos, Publicação, Inteiro teor]
      columns: {case_number: Autos, date: Publicação, judge: Prolator, text: Inteiro teor}

filters:
  decided_status: '^(?:findo|sentenciado|remetido a turma)$'
  prosecution_class: '^rito (?:comum|abreviado|do juizado)$'
  random_distribution: '^automatica$'
  other_distribution: '^manual$'

parties:
  defendant_role: 'polopassivo|noticiado'
