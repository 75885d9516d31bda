# What Brazilian state courts share: the law, CNJ's vocabularies and the plain layout.
# A court's profile extends this one and adds its name and period. See docs/your-data.md.
# Patterns are regular expressions, searched in lower-case text without accents.

files:
  case_numbers: cnj
  date_format: null
  has_appeals: true
  district_in_distribution: '\|.*?(foro .*)$'
  district_prefix: '^(?:foro|comarca) d[aeo]s? '
  judge_prefix: '^(?:(?:mm|dr|dra|dr\(a\))\.? )+'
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
      columns: {case_number: case_number, date: date, text: decision}

filters:
  # Tags that say nothing of progress are removed before the status is read.
  status_tags: 'tramitacao prioritaria|segredo de justica|reu preso|[^a-z ]'
  decided_status: '^(?:|extinto|em grau de recurso|arquivado(?: definitivamente)?|baixado|encerrado|julgado(?: transitado)?|closed|on appeal)$'
  prosecution_class: '^(?!.*(?:juri\b|homicidio doloso))(?:acao penal|termo circunstanciado|queixa.crime|procedimento especial|crimes? |prosecution$)'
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

# From here on, text is also stripped of punctuation: "art. 107, I" reads "art 107 i".
sentences:
  # Page headers and footers, which can fall in the middle of a phrase.
  furniture:
    - 'este documento e copia do original.{0,500}?codigo \w+(?: fls \d+)?'
    - 'para conferir o original acesse.{0,300}?codigo \w+(?: fls \d+)?'
    - 'tribunal de justica do estado d[aeo].{0,30} comarca .{0,300}? cep \d+ \d+(?: horario de atendimento ao publico das \w+ as ?\w+)?'
    - 'documento assinado digitalmente nos termos da lei.{0,60}?direita'
    - '[0-9][0-9]* (?:\d+ ){5}lauda(?: \d+\b)?'
  # A ruling starts at one of these words.
  verbs: [julgo, julga, condeno, absolvo, declaro, decreto, extingo, reconheco, homologo, suspendo, determino, concedo, aplico, rejeito, acolho]
  closing_formula: '\b(?:exposto|posto is[st]o|is[st]o posto|dispositivo|ex positis|diante dis[st]o|(?:destes|nestes|nesses) termos|por (?:tais|estes|esses) fundamentos)\b'
  merits: 'julg(?:o|a se) (?!extint)(?:\w+ ){0,7}?(?:im)?proceden|(?:acolho|rejeito) (?:\w+ ){0,2}?(?:pretensao|pedido) (?:punitiv|acusatori|formulad. na denuncia)|absolvo|condeno (?!(?:\w+ ){0,7}?(?:pagamento d[aeo]s?|nas|em) (?:custas|honorarios|taxa|despesas))'
  merits_words: '\b(?:condena[rd]|absolv|(?:im)?procedente|dosimetria|pena base|dias multa)'
  extinction: '(?:julgo|julga se|declaro|decreto|reconheco) (?:\w+ ){0,7}?(?:extin[tc]|prescri)|extingo|rejeito a (?:denuncia|queixa)'
  other_ending: 'homologo (?:\w+ ){0,16}?(?:transacao|acordo|proposta|suspensao)|suspendo o (?:curso|processo|feito)|(?:determino|concedo|declaro) (?:\w+ ){0,5}?suspens(?:ao|o) (?:condicional )?(?:d?o )(?:curso|processo|feito)|aplico (?:\w+ ){0,25}?(?:76|transacao)\b'
  convicts: '(?<!nao )\bcondeno (?!(?:\w+ ){0,7}?(?:pagamento d[aeo]s?|nas|em) (?:custas|honorarios|taxa|despesas))|\b(?:procedentes?|parcialmente) .{0,900}?(?<!deixo de )\bconden(?:ar|a l[oa]s?)\b'
  acquits: '(?<!nao )(?<!deixo de )\babsolv(?:o|er|endo|e l[oa]s?)\b'
  # Why a case ended without a verdict. The ground nearest the ruling's verb wins, unless one it yields to is there too.
  grounds:
    - name: death
      label: died
      pattern: '\b107 (?:inciso |inc |n |no )?i\b|\b(?:inciso|inc) i do art\w* 107\b|\b(?:obito|falecimento|morte) d[oa] (?:agente|reu|re|acusad[oa]|sentenciad[oa]|autora?|averiguad[oa])\b|certidao de obito(?! da vitima)|comprovado obito'
    - name: agreement
      label: agreement
      pattern: 'transacao\b|\bart\w* 76\b|\b28 a\b|nao persecucao|\banpp\b|\b84 (?:\w+ ){0,3}(?:unico|lei)\b'
    - name: suspension
      label: dismissed
      pattern: '\bart\w* 89\b(?!.{0,30}8 ?666)|suspensao (?:condicional )?do processo(?!.{0,60}366)|sursis processual|periodo de prova'
    - name: penalty_served
      label: guilty
      pattern: 'extintas? as? penas?\b|(?:tocante|relacao|quanto|referente) a pena de multa|(?:recolhimento|punibilidade|pagamento) da (?:pena de )?multa|pretensao executoria|cumprimento (?:integral )?da pena|\bindulto'
      yields_to: [agreement]
    - name: prescription
      label: acquitted
      pattern: 'prescri(?:cao|cional|t[ao])|\b107 (?:inciso |inc )?iv\b|\bart\w* 109\b'
      yields_to: [penalty_served]
  literal:
    died: '\b107 (?:inciso |inc )?i'
    dismissed: '\bart\w* 89\b'
    agreement: 'transacao penal|\bart\w* 76\b|nao persecucao'
  # Forms joined by | count as one phrase, so that rare wording shares the weight of common wording.
  phrases:
    - condeno|condenar|condena lo|condena la|condena los|procedente|procedentes
    - absolvo|absolver|absolve lo|absolve la|absolve los|improcedente|improcedentes
    - incurso|incursa|incursos|incursas
    - dias multa|reclusao|detencao|pena base|regime
    - da imputacao|das imputacoes|da acusacao|das acusacoes
    - '386'
    - sem custas
    - rol dos culpados|guia de recolhimento
    - substituo|prestacao de servicos
    - deixo de condenar
    - deixo de absolver

appeals:
  other_proceeding: 'habeas|agravo|mandado de seguranca|correicao|revisao criminal|conflito de'
  decided_session: '^(?:|julgado.*|retificacao.*)$'
  # The losing opinion and the attendance note are no part of the decision.
  asides:
    - '\bvencid[oa]s? (?:\w+ ){0,25}?que (?:dava|negava|absolvia|provia|anulava|julgava).*'
    - '\bv ?u (?:sustent|esteve|presente|comparec|usou).*'
  patterns:
    placeholder: '^(?:|sobra|adiado.*|retirado de pauta.*|a decisao nao foi disponibilizada.*)$'
    clarification: '^(?:rejeitaram|acolheram|nao conheceram)(?: d?os)? embargos|^embargos (?:de declaracao )?rejeitados'
    inquiry: 'julgamento em diligencia'
    denied: '\bneg\w+ (?:\w+ ){0,2}?provimento|\b(?:im|des|nao )provi(?:do|dos|mento)\b|desproveram|nao deram provimento'
    granted: '(?<!nao )\b(?:deram|dou|da|dar|dao|deu|dado)(?: se| lhe| integral| total)? provimento(?! parcial| em parte)|acolheram o (?:reclamo|recurso|apelo)|\b(?:recurso|apelo) provido(?! em parte)'
    partly: 'parcial provimento|provimento (?:parcial|em parte)|parcialmente provido|provido em parte|acolheram (?:em parte|parcialmente)'
    acquits: '\babsolv(?:er|erem|eram|e l[oa]s?|endo|o)\b'
    convicts: '\bconden(?:o|ar|arem|aram|a l[oa]s?|ando)\b'
    reopens: '\bcass(?:ar|ada|aram) a (?:r )?(?:sentenca|decisao|absolvicao)|prosseguimento|\breceb\w+ (?:d?a )denuncia'
    reduces: '\b(?:reduz|reduc|diminu|abrand|mitig)\w+'
    penalty: '\b(?:reduz|reduc|diminu|aument|major|elev|redimension|readequ|redefin|substitu|abrand|mitig)\w+|\bregime\b'
    extinguishes: '\b(?:julg|declar|decret|reconhec)\w+ (?:\w+ ){0,6}?(?:extint[ao]s?|extincao|prescricao)|extinguiram'
    revives: '\b(?:afast|cass|reform|mant)\w+ a (?:r )?(?:(?:decisao|sentenca) que \w+ )?(?:extin|prescri)'
    annuls: '\banul(?:aram|ar|ada|ado|ou|o|a se|ando)\b|\bdeclar\w+ (?:nul[oa]|a nulidade)'
    not_heard: 'nao conhec|homolog\w+ a desistencia|\bprejudicad[oa]'
  # Every rule that applies becomes a flag. The first with a label decides; if none has one, the model does.
  rules:
    - {name: no_decision, label: returned, when: placeholder}
    - {name: clarification, label: affirmed, when: clarification, unless: [granted, partly, acquits, convicts, extinguishes]}
    - {name: sent_back, label: returned, when: inquiry, unless: [denied, granted, partly]}
    - {name: partial_conviction, label: reversed, when: [partly, convicts], unless: granted}
    - {name: partial_acquittal, label: reversed, when: [partly, acquits], unless: [granted, penalty]}
    - {name: partial_grant, label: affirmed, when: partly, unless: granted}
    - {name: penalty_only, label: affirmed, when: [granted, reduces], unless: &changes [acquits, convicts, reopens, extinguishes, annuls]}
    - {name: penalty_only, when: [granted, penalty], unless: *changes}
    - {name: one_granted, label: reversed, when: [granted, denied]}
    - {name: extinguished, label: reversed, when: extinguishes, unless: [revives, denied]}
    - {name: extinguished, when: [extinguishes, denied], unless: revives}
    - {name: annulled, label: reversed, when: annuls, unless: denied}
    - {name: not_heard, label: affirmed, when: not_heard, unless: [denied, granted, acquits, convicts]}
  phrases:
    - deram provimento|dou provimento|da provimento|da se provimento|integral provimento|lhe provimento para|acolheram o
    - negaram|nega se|nego|nega|improvido|desprovido|nao provido|nao deram
    - absolver|absolverem|absolveram|absolve lo|absolve la|absolve los|386
    - condenar|condenarem|condenaram|condena lo|condena la|condenando
    - cassar|cassada|reformar|prosseguimento
    - mantida|mantendo|manter
    - para o fim|a fim de
