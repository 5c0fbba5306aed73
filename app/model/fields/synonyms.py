"""What people call things, in English, German, French, Spanish, Italian, Dutch and Portuguese.

The commonest headings are also here in Polish, Czech, the Nordic languages, Russian, Chinese and Japanese.
"""

from app.model.folding import folded

ID = folded(
    "id, code, key, no, nr, number, ref, reference, identifier, uid, nummer, kürzel, kennung, numéro, "
    "identifiant, código, identificador, codice, kod, код, номер, 编号, 番号, personalnummer, personalnr, "
    "matricule"
)
NAME = folded(
    "name, title, label, bezeichnung, titel, nom, intitulé, titre, libellé, nombre, título, nome, naam, "
    "nazwa, název, namn, navn, nimi, название, наименование, имя, фио, 名称, 姓名, 名, 名前, 氏名"
)
PROJECT = folded(
    "project, proposal, initiative, idea, epic, candidate, projekt, vorhaben, projet, proposition, "
    "proyecto, propuesta, progetto, proposta, voorstel, projeto, programme, program, investment proposal, "
    "projektu, prosjekt, projekti, proje, проект, проекта, 项目, プロジェクト, 案件, campaign, engagement, "
    "opportunity"
)
JOB = folded("job, auftrag")  # a project in an agency, and a task elsewhere
TASK = folded(
    "task, activity, work package, phase, step, job, aufgabe, vorgang, arbeitspaket, tâche, activité, "
    "tarea, actividad, attività, compito, taak, activiteit, tarefa, atividade, work item, deliverable, "
    "zadanie, úkol, uppgift, opgave, oppgave, aktivitet, задача, 任务, タスク"
)
PERSON = folded(
    "person, employee, staff, staff member, member, team member, worker, colleague, consultant, who, "
    "full name, mitarbeiter, mitarbeiterin, personne, employé, collaborateur, salarié, persona, empleado, "
    "dipendente, medewerker, persoon, pessoa, funcionário, colaborador, pracownik, imię i nazwisko, "
    "medarbetare, medarbejder, ansatt, сотрудник, 员工, 人员, 担当者"
)
PEOPLE = PERSON | folded("people, persons, employees, personen, personnes, personas")
ROLE = folded(
    "role, roles, discipline, trade, rolle, rôle, métier, profil, rol, perfil, ruolo, função, rola, roll, "
    "роль, 角色, job title, job role"
)
SKILL = folded(
    "skill, skills, skill needed, required skill, skill required, skillset, expertise, competency, "
    "capability, fähigkeit, fähigkeiten, kompetenz, kompetenzen, qualifikation, compétence, compétences, "
    "habilidad, habilidades, competencia, competencias, competenza, competenze, vaardigheid, vaardigheden, "
    "habilidade, skills needed, umiejętność, kompetencja, kompetens, kompetence, kompetanse, навык, "
    "компетенция, 技能, スキル"
)
RESOURCE = folded("resource, ressource, recurso, risorsa, middel")
GROUP = folded("group, gruppe, groupe, grupo, gruppo, groep")
PERIOD = folded(
    "period, month, week, quarter, year, date, periode, zeitraum, monat, woche, mois, semaine, periodo, mes, "
    "semana, mese, maand"
)
DEPARTMENT = folded(
    "department, dept, team, division, business unit, org unit, abteilung, bereich, département, service, "
    "équipe, departamento, equipo, área, reparto, dipartimento, afdeling, dział, avdelning, avdeling, "
    "отдел, 部门, 部署"
)
DESCRIPTION = folded(
    "description, details, summary, beschreibung, descripción, descrizione, omschrijving, descrição"
)
FEE = folded("fee, fees, honorar, honoraires")  # what a project earns, or a person asks for a day
VALUE = FEE | folded(
    "value, benefit, benefits, business value, revenue, return, npv, worth, gain, payoff, profit, income, "
    "savings, wert, nutzen, ertrag, umsatz, valeur, bénéfice, valor, beneficio, valore, waarde, opbrengst, "
    "saving, gains, bénéfices, retour, einsparung, gewinn, beneficios, ingresos, baten, receita, wartość, "
    "korzyść, hodnota, přínos, värde, nytta, værdi, verdi, arvo, değer, выгода, ценность, доход, 价值, "
    "收益, 価値, 効果, contract value, deal value, quote, billings, "
    "client budget"
)
COST = folded(
    "cost, costs, investment, price, spend, expense, expenses, capex, funding, kosten, investition, preis, "
    "coût, coûts, investissement, coste, costo, inversión, costi, investimento, custo, outlay, costes, "
    "costos, custos, investering, koszt, koszty, náklady, kostnad, omkostninger, kustannus, maliyet, "
    "стоимость, затраты, 成本, 费用, コスト, 費用, third party cost, third party costs, 3rd party cost, "
    "3rd party costs, external cost, external costs, out of pocket, fremdkosten"
)
BUDGET = folded("budget, presupuesto, orçamento, begroting, budżet, rozpočet, budsjett, бюджет, 预算, 予算")
VERDICT = folded("decision, entscheidung, decisione, besluit, decisão, go/no-go")
DECISION = VERDICT | folded(
    "mandatory, must do, must, forced, pflicht, obligatoire, obligatorio, must have, compulsory, muss, "
    "obbligatorio, verplicht, obrigatório"
)
REQUIRES = folded(
    "requires, prerequisite, prerequisites, required projects, benötigt, erfordert, voraussetzung, requiert, "
    "nécessite, prérequis, requiere, requisitos, richiede, vereist, requer"
)
DEPENDS = folded("depends on, dependency, dependencies, abhängig von, abhängigkeiten, dépend de, depende de")
AFTER = folded(
    "after, predecessor, predecessors, follows, starts after, comes after, blocked by, nach, vorgänger, "
    "après, prédécesseur, prédécesseurs, después de, después, predecesora, predecesoras, dopo, predecessori, "
    "na, voorganger, após, predecessoras"
)
EFFORT = folded(
    "effort, work, workload, estimate, demand, amount, aufwand, arbeit, charge, travail, esfuerzo, trabajo, "
    "impegno, sforzo, lavoro, inspanning, werk, esforço, trabalho, nakład, pracochłonność, pracnost, "
    "arbete, insats, arbejde, трудозатраты, 工作量, 工时, 工数"
)
EARLIEST = folded(
    "earliest, earliest start, start, begin, from, not before, release, frühester start, frühester beginn, "
    "beginn, anfang, startdatum, von, début, début au plus tôt, inicio, inicio más temprano, comienzo, "
    "inizio, początek, začátek, начало, 开始, 开始日期, 開始, 開始日, kick-off"
)
DEADLINE = folded(
    "deadline, due, due by, end, finish, latest finish, latest end, finish by, to, until, frist, termin, "
    "ende, enddatum, spätestes ende, fällig, bis, échéance, fin, limite, plazo, scadenza, fine, einde, "
    "einddatum, prazo, fim, término, target completion, completion, delivery, go live, koniec, konec, slut, "
    "slutt, срок, окончание, 截止日期, 结束, 期限, 終了日, need by, "
    "needed by, required by, deliver by, complete by"
)
DURATION = folded(
    "duration, length, dauer, durée, duración, durata, duur, doorlooptijd, duração, czas trwania, "
    "varaktighet, varighed, длительность, 工期, 期間"
)
AVAILABILITY = folded(
    "availability, available, avail, fte, allocation, working time, verfügbarkeit, arbeitszeit, pensum, "
    "disponibilité, disponibilidad, disponibilità, beschikbaarheid, disponibilidade, wochenstunden, "
    "wochenarbeitszeit, beschäftigungsgrad, etp, dostępność, etat, tillgänglighet, доступность, 可用性"
)
CAPACITY = folded("capacity, kapazität, capacité, capacidad, capacità, capaciteit, capacidade")
OVERTIME = folded("overtime, überstunden, heures supplémentaires, horas extra, straordinari, overwerk")
RATE = folded(
    "rate, cost rate, unit cost, pay, pay rate, wage, standard rate, satz, kostensatz, stundensatz, "
    "tagessatz, taux, tarif, tjm, tarifa, tariffa, tarief, uurtarief, dagtarief, taxa, stawka, sazba, "
    "timpris, ставка, 费率, 単価"
)
SALARY = folded("salary, gehalt, salaire, salario, stipendio, salaris")
EXTERNAL = folded("external, contractor, freelancer, extern, externe, prestataire, externo, esterno")
SUPPLIER = EXTERNAL | folded("freelance, vendor, supplier, outsourced, outsourcing, subcontractor")
LEVEL = folded(
    "competence, level, skill level, proficiency, efficiency, rating, seniority, stufe, niveau, effizienz, "
    "nivel, livello"
)
TOTAL = folded(
    "total, totals, sum, grand total, subtotal, overall, summe, gesamt, gesamtsumme, zwischensumme, "
    "insgesamt, total général, sous-total, somme, suma, totale, somma, totaal, soma, razem, celkem, summa, "
    "totalt, i alt, итого, всего, 合计, 总计, 合計"
)
# Words that add nothing to a heading, as in "Estimated total cost in EUR".
FILLERS = TOTAL | folded(
    "estimated, est, expected, planned, required, needed, in, per, of, the, date, person, man, period, pct, "
    "percent, pro, geschätzter, geplanter, en, par, por, de, du, estimé, estimado, fecha, data, datum, "
    "requested, projected, forecast, approx, proposed, geschätzte, geplante, erwarteter, estimée, attendu, "
    "prévu, prévue, del, esperado, previsto, requerido, stimato, atteso, do, da, van, geschatte, verwachte"
)
# Columns of figures that are not skills, however much they look like them.
NOT_SKILLS = ID | TOTAL | SALARY | folded(
    "age, years, experience, years of experience, tenure, grade, band, floor, room, phone, zip, active, "
    "priority, prio, rank, order, index, row, risk, score, points, story points, progress, complete, done, "
    "status, count, average, mean, version, wbs, year, notes, note, comment, comments, remarks, extra, "
    "remote, manager, part time, full time, alter, priorität, priorité, prioridad, edad, "
    "votes, impact, urgency, complexity, confidence, probability, roi, irr, payback, fte, headcount, "
    "bau, on bau, utilisation, utilization, billable, holiday, holidays, leave, vacation"
)  # fmt: skip

PERIOD_KINDS = {
    "day": folded("days, daily, tag, jour, día"),
    "week": folded("weeks, weekly, woche, semaine, semana"),
    "month": folded("months, monthly, monat, mois, mes"),
    "quarter": folded("quarters, quarterly, quartal, trimestre"),
    "year": folded("years, yearly, annual, jahr, année, año"),
}
DECISIONS = {
    "in": folded(
        "in, must, must do, mandatory, required, forced, committed, approved, pflicht, obligatoire, "
        "go, signed, won, confirmed, in progress"
    ),
    "out": folded(
        "out, won't, won't do, excluded, exclude, rejected, cancelled, dropped, abgelehnt, exclu, "
        "no-go, canceled, declined, lost, withdrawn"
    ),
    "open": folded(
        "open, optional, maybe, undecided, candidate, proposed, tbd, offen, ouvert, abierto, "
        "tbc, idea, new, draft, pending"
    ),
}
LEVEL_WORDS = {
    "beginner": folded(
        "novice, basic, trainee, entry, awareness, very low, anfänger, grundkenntnisse, débutant, notions, "
        "principiante, básico, base, iniciante"
    ),
    "junior": folded("jr, low, limited, fair, gering, niedrig, faible, bajo, basso, laag, baixo"),
    "intermediate": folded(
        "mid, mid level, medium, moderate, average, medior, competent, mittel, intermédiaire, moyen, "
        "confirmé, intermedio, medio, gemiddeld, pleno"
    ),
    "senior": folded(
        "sr, advanced, proficient, experienced, high, good, strong, fortgeschritten, erfahren, hoch, gut, "
        "avancé, bon, élevé, avanzado, alto, avanzato, gevorderd, hoog, avançado"
    ),
    "expert": folded(
        "master, lead, principal, very high, very good, excellent, experte, expertin, sehr gut, experto, "
        "esperto, especialista"
    ),
}
LEAST = folded("min, minimum, least, at least, mindest, minimale, mínimo, mínima")
PROJECTS_AT_ONCE = folded(
    "max projects, maximum projects, most projects, projects at once, projects at a time, "
    "max projects at once, max projects at a time, concurrent projects, max concurrent projects, "
    "parallel projects, max parallel projects, simultaneous projects, project limit, wip limit, "
    "max projekte, parallele projekte, projets simultanés, proyectos simultáneos"
)
UNEVENNESS = folded("pace variation, pace tolerance, pace may vary by")
HEADCOUNT = folded("fte, ftes, headcount, heads, etp, vzä, vze")
MERIT = folded("score, votes, points, punkte, stimmen, voix, votos, voti, stemmen")  # value that is not money


def qualified(things: frozenset[str], words: frozenset[str]) -> frozenset[str]:
    """Each word joined with each thing, both ways round: "project ID" and "ID projet"."""
    joined = frozenset(each for thing in things for word in words for each in (thing + word, word + thing))
    return joined - ROLE  # a job title is not a job's title
