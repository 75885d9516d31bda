# The paper's court. brazil.yaml has its scrapers' layouts, which other e-SAJ courts share.
name: São Paulo (TJ-SP)
extends: brazil

period:
  first_start: 2010-01-01
  last_start_year: 2017
  follow_up_end: 2019-12-03
  later_sample_from: 2014
  horizon_years: 8

files:
  tribunal: '8.26'
