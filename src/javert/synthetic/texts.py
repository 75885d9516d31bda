"""Sentences and appeal decisions in varied Portuguese, with the traps that real ones have."""

import re
from functools import cache
from random import Random

_HEADER = (
    "TRIBUNAL DE JUSTIÇA SIMULADO\nSENTENÇA SIMULADA\nProcesso nº: {number}\nAutor: Justiça Pública\nRéu: "
    "{name}\nVistos."
)
_FOOTER = (
    "\nEste documento é cópia do original, assinado digitalmente. Para conferir o original, acesse o site do tribunal, "
    "informe o processo {number} e código 4F2A9C1.\nfls. 112\n"
)
_CHARGE = (
    "{name} <foi denunciado|responde a esta ação penal|está sendo processado> por fato <descrito na denúncia|narrado "
    "na inicial>."
)
_HISTORY = (
    "",
    "",
    "Houve suspensão condicional do processo (art. 89 da Lei 9.099/95), depois revogada por descumprimento das "
    "condições.",
    "O acusado <recusou a proposta de|não fazia jus à> transação penal, e o feito seguiu.",
    "<Afasto|Não procede> a alegação de prescrição (art. 107, IV, do Código Penal), pois o prazo não decorreu.",
    "Quanto a um corréu, já houve extinção da punibilidade pelo óbito (art. 107, I, do CP).",
)
_PLEAS = (
    "<Em memoriais|Nos debates|Ao final>, a acusação <pediu a condenação|requereu que a ação fosse julgada procedente|"
    "opinou pela absolvição>, e a defesa <pleiteou a absolvição (art. 386, VII, do CPP)|sustentou ser improcedente a "
    "denúncia|pediu, em caso de condenação, a pena mínima e o regime aberto>. <É o relatório. Decido.|Fundamento e "
    "decido.>"
)
_THEREFORE = "<Ante o exposto|Diante do exposto|Posto isso|Isto posto|Pelo exposto|Por tais fundamentos|Assim>,"
_EXTINCT = "<julgo extinta|declaro extinta|JULGO EXTINTA> a punibilidade de {name}"
_VERDICTS = {
    "guilty": (
        "<A prova é firme e não há como absolver o réu.|Não se cogita de absolvição por falta de provas.|Autoria e "
        "materialidade estão provadas.> <A negativa ficou isolada nos autos.|As testemunhas confirmaram os fatos.>",
        "<JULGO PROCEDENTE a ação penal para CONDENAR|julgo parcialmente procedente a denúncia e condeno|CONDENO|"
        "julgo procedente o pedido e declaro culpado|acolho a pretensão punitiva para condenar> {name}<, como "
        "incurso no "
        "tipo da denúncia,|> <à pena de um ano de reclusão, em regime aberto, e dez dias-multa|a três meses de "
        "detenção|"
        "ao pagamento de dez dias-multa>. <Substituo a pena por prestação de serviços à comunidade.|Custas na forma da "
        "lei.|Deixo de condenar à reparação dos danos, por falta de pedido.>",
    ),
    "acquitted": (
        "<Não há prova suficiente para a condenação.|Não se pode condenar com base em indícios.|A denúncia não é "
        "procedente.> <A vítima não reconheceu o acusado.|A dúvida favorece o réu, ainda que reincidente.>",
        "<JULGO IMPROCEDENTE a ação penal para ABSOLVER|julgo improcedente a denúncia e absolvo|ABSOLVO|"
        "deixo de condenar e absolvo|rejeito a pretensão punitiva para absolver> {name}< da imputação|, da acusação,|> "
        "<com fundamento no art. 386, VII, do CPP|por insuficiência de provas|por ser atípica a conduta>. "
        "<Sem custas.|Restitua-se a fiança.|Condeno o Estado a pagar os honorários do defensor dativo.|>",
    ),
}
_ENDINGS = {
    "died": (
        f"<Diante da certidão de óbito juntada|Comprovado o falecimento do réu>, {_EXTINCT}<, nos termos do artigo "
        "107, inciso I, do Código Penal| (art. 107, I, CP)>.",
    ),
    "dismissed": (
        f"<Decorrido o período de prova sem revogação|Cumpridas as condições>, {_EXTINCT}, <com base no art. 89, § 5º, "
        "da Lei 9.099/95|na forma do artigo 89 da Lei nº 9.099/95>.",
        "Incabível a transação penal, e aceita pelo réu a proposta do Ministério Público, <suspendo o "
        "processo|determino "
        "a suspensão do processo> por dois anos (art. 89 da Lei 9.099/95), sem que corra a prescrição.",
    ),
    "agreement": (
        "Aceita a proposta, <HOMOLOGO a transação penal|homologo por sentença o acordo, nos termos do art. 76 da Lei "
        "9.099/95,> e aplico a {name} <prestação pecuniária|prestação de serviços à comunidade>, sem efeito de "
        "condenação.",
        f"Cumprida a transação penal, {_EXTINCT}.",
    ),
    "prescription": (
        f"Decorreu o prazo legal. {_THEREFORE} {_EXTINCT}, pela prescrição da pretensão punitiva "
        "(art. 107, IV, do Código Penal).",
    ),
    "fine_paid": ("Comprovado o pagamento, <julgo extinta|declaro extinta> a pena de multa imposta a {name}.",),
    "clarification": (
        "<Conheço dos embargos de declaração e nego-lhes provimento|Não há omissão, e rejeito os embargos>, mantida a "
        "sentença.",
    ),
    "rehabilitation": (
        f"A pena foi extinta pelo cumprimento. {_THEREFORE} <defiro o pedido de|julgo procedente a> reabilitação "
        "criminal de {name}.",
    ),
    "change_of_court": (
        "Há conexão (art. 76, III, do Código de Processo Penal). <Declino da competência|Remetam-se os autos ao juízo "
        "competente>.",
    ),
}
_BARE_GRANT = (
    "<Deram provimento ao recurso|Rejeitada a preliminar, deram provimento ao apelo><, nos termos do acórdão|>.",
)
_APPEALS = {
    "affirmed": (
        "<Mantiveram a sentença por seus fundamentos|Não conheceram do recurso>.",
        "<Negaram provimento ao recurso|NEGARAM PROVIMENTO ao apelo|Rejeitada a preliminar, negaram provimento|Nega-se "
        "provimento à apelação|Recurso não provido><|, mantida a sentença|, mantendo a decisão por seus fundamentos>.",
        "<Negaram provimento ao recurso|Negaram provimento ao apelo de {name}><, nos termos do acórdão|>.",
        "Por maioria, negaram provimento ao recurso, vencido o revisor, que dava provimento para absolver.",
    ),
    "acquits": (
        "<Deram provimento ao recurso|DERAM PROVIMENTO ao apelo|Acolheram o reclamo> <para|a fim de> absolver {name}"
        "<, com fundamento no art. 386, VII, do CPP|>.",
        "<Concederam habeas corpus de ofício|Por maioria, vencido o relator, deram provimento ao apelo> para absolver "
        "{name}.",
    ),
    "adjusted": (
        "Deram <parcial provimento|provimento em parte|provimento> ao recurso, apenas para <reduzir a pena|fixar o "
        "regime aberto>.",
        "Deram parcial provimento ao apelo da defesa para desclassificar a conduta, condenando {name} a três meses de "
        "detenção.",
    ),
    "one_count": (
        "Deram parcial provimento ao recurso para absolver {name} do crime de desobediência<, mantida no mais a "
        "sentença|>.",
        "Julgaram extinta a punibilidade quanto ao crime de ameaça, pela prescrição, e, no mais, negaram provimento.",
    ),
    "harsher": (
        "Negaram provimento ao apelo da defesa e deram provimento ao ministerial<, nos termos do acórdão| para "
        "condenar {name} também por desacato>.",
        "Deram provimento ao recurso <ministerial|da Justiça Pública> para <elevar a pena|afastar a substituição>.",
    ),
    "served": ("Deram parcial provimento ao recurso para declarar extinta a pena, pelo cumprimento.",),
    "time_barred": (
        "<Julgaram extinta|De ofício, declararam extinta|Extingue-se> a punibilidade de {name}, pela prescrição da "
        "pretensão punitiva, prejudicado o exame do mérito.",
        "Deram parcial provimento ao apelo para reduzir a pena e, em seguida, julgaram extinta a punibilidade, pela "
        "prescrição.",
    ),
    "annuls": ("<Anularam o processo desde a citação|Acolheram a preliminar para anular a sentença>.",),
    "bare_grant": _BARE_GRANT,
    "early_grant": _BARE_GRANT,
    "convicts_too_late": (
        "Deram provimento ao recurso ministerial para condenar {name} a três meses de detenção e, de ofício, julgaram "
        "extinta a sua punibilidade, pela prescrição.",
    ),
    "reopens": ("Deram provimento ao recurso para cassar a absolvição sumária, com o prosseguimento do feito.",),
    "interlocutory": (
        "<Deram|Negaram> provimento ao recurso em sentido estrito.",
        "Deram provimento ao recurso para receber a denúncia.",
    ),
    "unrecognised": ("Decidiram nos termos do voto do relator.",),
    "appellant_died": (
        "Julgaram extinta a punibilidade de {name}<, em razão do óbito| (art. 107, I, do CP)>, prejudicado o recurso.",
    ),
    "convicts": (
        "<Deram provimento|Deram integral provimento> ao recurso ministerial para condenar {name} a um ano de "
        "reclusão.",
    ),
}
_CHOICE = re.compile(r"<([^<>]*)>")
_LINE = re.compile(r"(.{70}\S*) ")


def _fill(template: str, rng: Random, **fields: str) -> str:
    start, choices = _parsed(template)
    return "".join([start, *(rng.choice(forms) + rest for forms, rest in choices)]).format(**fields)


@cache
def _parsed(template: str) -> tuple[str, list[tuple[list[str], str]]]:
    """The text before the first <a|b>; then the forms of each, with the text that follows it."""
    start, *parts = _CHOICE.split(template)
    return start, [(forms.split("|"), rest) for forms, rest in zip(parts[::2], parts[1::2], strict=True)]


def sentence(kind: str, name: str, number: str, rng: Random) -> str:
    """A sentence of the given kind. A few have a footer or a typo in the ruling."""
    if kind == "cut_short":
        body = _fill(f"{_CHARGE} {rng.choice(_HISTORY)} {_PLEAS}", rng, name=name)
        return f"{_HEADER.format(number=number, name=name)}\n{body[: len(body) * 3 // 4]}"
    if kind in _VERDICTS:
        reasons, ruling = _VERDICTS[kind]
        body = _fill(f"{_CHARGE} {rng.choice(_HISTORY)} {_PLEAS} {reasons} {_THEREFORE} ", rng, name=name)
        ruling = _fill(ruling, rng, name=name)
    else:
        body, ruling = _fill(_CHARGE, rng, name=name) + " ", _fill(rng.choice(_ENDINGS[kind]), rng, name=name)
    fault = rng.random()
    if fault < 0.05:
        ruling = ruling.replace(" ", _FOOTER.format(number=number), 1)
    elif fault < 0.07:
        ruling = re.sub("(?i)(proce|conde|absol)(.)", r"\1", ruling, count=1)
    text = _LINE.sub("\\1\n", body + ruling) + " P.R.I.C."
    return f"{_HEADER.format(number=number, name=name)}\n{text}"


def appeal(kind: str, name: str, rng: Random) -> str:
    return "" if kind == "returned" else _fill(rng.choice(_APPEALS[kind]) + "< V. U.| V.U.| v.u.|>", rng, name=name)
