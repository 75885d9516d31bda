# What Brazilian state courts share: the law, CNJ's vocabularies and the plain layout.
# A court's profile extends this one and adds its name and period. See docs/another-court.md.
# Patterns are regular expressions, searched in lower-case text without accents.
extends: brazil_decisions

files:
  case_numbers: cnj
  date_format: null
  has_appeals: true
  district_in_distribution: '\|.*?(foro .*)$'
  district_prefix: '^(?:foro|comarca) d[aeo]s? '
  judge_prefix: '^(?:(?:mm|dr|dra|dr\(a\))\.? )+'
  # Who appealed, by the parties of an appeal. Roles are searched with everything but letters removed.
  appellants:
    appellant_role: 'apelant|apte|recorrent|recte|rcrte'
    respondent_role: 'apelad|apd[oa]|recorrid|recd[oa]|rcrd[oa]'
    # Sealed cases show initials only.
    prosecution_name: '^(?:[ao] )?(?:ministerio publico|justica publica|promotor(?:a|ia)? d[aeo]|procurador(?:a|ia)?.geral de justica|assistente d[aeo] (?:acusacao|m)|m\.? ?p\.?(?: ?d[oe]\.? e\b|.?sp$|$))'
    prosecution_role: 'querelante|qte|assist|amp$|^amp'
    defendant_role: 'querelad|qd[oa]'
    stated:
      defence: '\b(?:defesa|defensivo|defensoria|reus?|res?|acusad[oa]s?|querelad[oa]s?|amb[oa]s)\b'
      prosecution: '\b(?:acusacao|ministerio publico|ministerial|mp|justica publica|querelante|assistente|amb[oa]s)\b'
  layouts:
    - scraper: plain
      table: cases
      requires: [case_number, class, subject, assignment, start_date]
      columns: {case_number: case_number, status: status, case_class: class, subject: subject,
                distribution: assignment, start_date: start_date, district: district, judge: judge}
    - scraper: plain
      table: parties
      requires: [case_number, name, role]
      columns: {case_number: case_number, party: name, role: role, counsel: counsel}
    - scraper: plain
      table: movements
      requires: [case_number, movement]
      columns: {case_number: case_number, movement: movement}
    - scraper: plain
      table: sentences
      requires: [case_number, date, sentence]
      columns: {case_number: case_number, date: date, text: sentence, judge: judge, district: district}
    - scraper: plain
      table: appeals
      requires: [case_number, date, decision]
      columns: {case_number: case_number, date: date, text: decision, appellant: appellant}

filters:
  # Tags that say nothing of progress are removed before the status is read.
  status_tags: 'tramitacao prioritaria|segredo de justica|reu preso|[^a-z ]'
  decided_status: '^(?:|extinto|em grau de recurso|arquivado(?: definitivamente)?|baixado|encerrado|julgado(?: transitado)?|closed|on appeal)$'
  prosecution_class: '^(?!.*(?:juri\b|homicidio doloso))(?:acao penal|termo circunstanciado|queixa.crime|procedimento especial|crimes? |prosecution$)'
  # Letters between courts and executions of a sentence, which arise from an earlier case.
  derived_class: '\bcartas? (?:precatoria|de ordem|rogatoria)|^precatoria|\bexecuc(?:ao|oes)\b|^(?:letter|execution)$'
  random_distribution: '\b(?:livre|sorteio|random)\b'
  other_distribution: 'direcionad|direcionamento|prevencao|dependencia|\bother\b'
  offences: offences.csv
  theft_subject: '^furto\b'

movements:
  drawn_by_lot: '^distribuido (?:livremente|por sorteio)'
  red_handed: '(?<!sem )(?<!nao )\bflagrante|\bip-flagr|^cf$|audiencia de custodia|concedida a liberdade provisoria'

parties:
  # Roles are matched whole, with everything but letters removed. Some scrapers lose accented letters: Réu is "ru".
  defendant_role: 'reus?|res?|ru|r|cor?re(?:u|us)?|cor?ru|indiciad[oa]s?|averiguad[oa]s?|investigad[oa]s?|autora?dofato|querelad[oa]s?|denunciad[oa]s?|acusad[oa]s?|declarantepassivo|ben(?:eficiad[oa])?artacpp|exe(?:ctd|cutad)[oa]|defendant'
  counsel_label: '(?:soc\.? advogados|advogad[oa]s?\b|def\.? ?public[oa]\b|defensora?(?: public[oa]| dativ[oa])? ?:|repreleg\b|reprtate\b|curadora? ?:)'
  public_defender: 'def\.? ?public[oa]|defensora? public[oa]|defensoria'
  name_noise:
    - '\(?(?:reu|re) pres[oa]\)?$|segredo de justica| e outr[oa]s?(?:\(s\))?$|,? vulgo .*| ?\(.*\)'
    - '^(?:(?:sra?|dra?|exm[oa]|(?:ex.|vice.)?prefeit[oa](?: municipal)?|vereadora?|deputad[oa])\.? )+'
    - '[ ,-]+(?:ex.|vice.)?(?:prefeit[oa]|vereadora?|deputad[oa]|secretari[oa]|presidente|delegad[oa]|diretora?)\b.*'
    - '^[ ,.:;-]+|[ ,.:;-]+$'
  not_a_person: '^(?:a |o )?(?:justica|ministerio|defensoria|fazenda|estado d[aeo]|municipio|prefeitura|camara municipal|uniao|governo|secretaria|juiz[oa]?|delegacia|policia|tribunal|jornal|radio|tv|revista|editora|banco|caixa|igreja|clube|partido|empresa|grupo|conselho|ordem d[oa]s?|orgao|autor(?:ia)? (?:descon|ignor|nao|incert|a apur)\w*|desconhecid[oa]s?|ignorad[oa]s?|indetermina\w+|apurar|esclarecer|em apuracao|nao (?:identific|informad|consta)\w*|sem (?:autoria|identificacao)|coletividade|sociedade|saude publica|espolio)\b|\b(?:ltda|eireli|epp|s/a|cia|companhia|sindicato|associacao|fundacao|instituto|cooperativa|condominio|sociedade|advocacia|comercio|industria|servidores|ministerio publico|defensoria|justica publica)\b| (?:me|s\.a\.?)$'

identity:
  unknown: '^(?:nao (?:informad|consta|declarad|identificad)|ignorad|desconhecid|sem informac)'
