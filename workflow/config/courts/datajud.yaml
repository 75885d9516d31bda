# Trial decisions from the coded docket entries of DataJud, the CNJ's national database. docs/your-data.md explains them.
# A profile that extends brazil uses this by itself, if its folder has DataJud's pages and no sentences.
extends: brazil

files:
  has_appeals: false
  layouts:
    - scraper: DataJud
      table: decisions
      requires: [numeroProcesso, dataAjuizamento, orgaoJulgador, movimentos]
      nested: movimentos
      columns: {case_number: numeroProcesso, date: movimentos.dataHora, code: movimentos.codigo,
                entry: movimentos.nome, level: grau}
      note: >-
        DataJud's codes do not say whose appeal was granted, or to what end. Appeals are not read, so D is the trial's
        decision.

# The codes are those of the CNJ's table of docket entries (Tabelas Processuais Unificadas).
decisions:
  trial:
    # A verdict: the charge is upheld (219), rejected (220) or upheld in part (221); or a summary acquittal.
    only:
      when: {code: [219, 220, 221, 11876, 11877]}
      unless: &on_appeal {level: '^(?:g2|tr|sup)'}
    # Without one, the first other ending: an agreement, a suspension, death, or the passing of time.
    otherwise:
      - when: {code: [884, 12738, 12028, 264, 12184, 11411, 1042]}
        unless: *on_appeal
      - when: {entry: '^(?:prescricao|decadencia|perempcao)\b|^(?:homologacao|cumprimento) d\w+ (?:acordo de nao persecucao|anpp)'}
        unless: *on_appeal
    punished:
      - when: {code: [219, 221, 884, 12738, 12028]}
      - when: {entry: 'acordo de nao persecucao|anpp'}
    drop:
      the defendant died: {when: {code: 1042}}
