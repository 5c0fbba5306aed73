"""Seeded sets of hand-made sheets. The versions of a seed share their columns, and differ in some cells."""

import random

from tests.importing.reading import as_text

SKILLS = ["Design", "Web", "Data"]
MONTHS = ["Jan 2027", "Feb 2027", "Mar 2027", "Apr 2027"]
STARTS = ["", "", "2027-01-01", "2027-02-01", "2027-03-01"]
DEADLINES = ["", "2027-04-30", "2027-06-30", "2027-09-30"]


def random_sheets(seed, version=0):
    return _Sheets(seed, version).files()


class _Sheets:
    def __init__(self, seed, version):
        self.seed, self.version = seed, version
        self.projects = [name for name in ("Roof", "Shop", "Barn", "Dock") if self.exists(name)] + ["Pier"]
        self.people = [name for name in ("Ann", "Bo", "Cy") if self.exists(name)] + ["Di"]
        self.has_tasks = self.has("tasks", 0.75)
        self.has_list = not self.has_tasks or self.has("list", 0.8)

    def has(self, feature, chance=0.5):
        """The same in every version."""
        return random.Random(f"{self.seed} {feature}").random() < chance

    def pick(self, key, choices):
        version = self.version if self.has(f"{key} changes in {self.version}", 0.35) else 0
        return random.Random(f"{self.seed} {key} {version}").choice(choices)

    def exists(self, key):
        return self.pick(("exists", key), [True, True, True, False])

    def sheet(self, name, rows, columns):
        """`rows` hold the cells that identify them. Each of `columns` is there or not, with drawn cells."""
        columns = {title: each for title, each in columns.items() if self.has((name, title), 0.6)}
        rows = [
            row | {title: self.pick((name, title, *row.values()), each) for title, each in columns.items()}
            for row in rows
        ]
        titles = list(dict.fromkeys(title for row in rows for title in row))
        return {f"{name}.csv": as_text([titles, *([row.get(title, "") for title in titles] for row in rows)])}

    def files(self):
        files = self.staff() | self.others()
        return files | (self.proposals() if self.has_list else {}) | (self.tasks() if self.has_tasks else {})

    def proposals(self):
        rows = [{"Name": name, "Value": self.pick((name, "value"), ["", 50, 90])} for name in self.projects]
        for row in rows:
            name = row["Name"]
            if self.has("ids"):
                row |= {"ID": name.upper(), "Name": self.pick((name, "name"), [name, f"New {name}"])}
            if self.has("requires"):
                row["Requires"] = self.pick((name, "requires"), ["", "Pier" * (name != "Pier")])
            if not self.has_tasks or self.has("effort beside tasks", 0.2):
                row |= {"Skill": self.pick((name, "skill"), SKILLS), "Effort": self.pick(name, [1, 2])}
        columns = {
            "Cost": ["", 10, 20],
            "Earliest start": STARTS,
            "Deadline": DEADLINES,
            "Latest start": ["", "2027-04-01", "2027-05-01"],
            "Decision": ["", "must do", "won't do"],
            "Department": ["", "North", "South"],
        }
        return self.sheet("projects", rows, columns)

    def tasks(self):
        rows = []
        for project in self.projects:
            names = [name for name in ("Plan", "Make") if self.exists((project, name))] + ["Test"]
            for position, name in enumerate(names if self.has("named tasks", 0.8) else [None]):
                row = {"Project": project} | ({"Task": name} if name else {}) | self.effort((project, name))
                if name and self.has("links"):
                    row["After"] = self.pick((project, name, "after"), ["", *names[:position]])
                if not self.has_list:
                    row["Value"] = self.pick((project, "value"), ["", 50, 90])
                if self.has("department beside tasks", 0.3):
                    row["Department"] = self.pick((project, "department"), ["", "East", "West"])
                rows.append(row)
        dates = {"Earliest start": STARTS, "Deadline": DEADLINES}
        is_dated = not self.has("effort by period", 0.2)
        columns = {"Cost": ["", "", "", 5], "Most people": ["", 2]} | (dates if is_dated else {})
        return self.sheet("tasks", rows, columns)

    def effort(self, key):
        skill = {"Skill": self.pick((key, "skill"), SKILLS)}
        if self.has("effort by period", 0.2):
            return (
                skill | {month: self.pick((key, month), ["", 1, 2]) for month in MONTHS[2:]} | {MONTHS[3]: 1}
            )
        if self.has("effort by skill", 0.3):
            return {"Web": 1} | {each: self.pick((key, each), ["", 1, 2]) for each in ("Design", "Data")}
        if self.has("pace", 0.3):
            effort = self.pick((key, "effort"), [1, "2 days per week"])
            return skill | {"Effort": effort, "Duration": self.pick((key, "length"), [1, 2])}
        return skill | {"Effort": self.pick((key, "effort"), [1, 2, 3])}

    def staff(self):
        has_rows, levels = self.has("competences"), ["", "50%", "80%"]
        people, competences = [], []
        for name in self.people:
            own = ["Data"] if has_rows and self.pick((name, "has a row"), [True, name == "Di"]) else []
            held = {
                skill: self.pick((name, skill), levels[name == "Di" :])
                for skill in SKILLS
                if skill not in own
            }
            if self.has("list of skills", 0.3):
                cells = {"Skills": "; ".join(f"{skill}: {level}" for skill, level in held.items() if level)}
            else:
                cells = dict.fromkeys(SKILLS, "") | held
            people.append({"Name": name, "Rate": self.pick((name, "rate"), ["", 3, 4])} | cells)
            competences += [
                {"Person": name, "Skill": skill, "Level": self.pick((name, "level"), levels[1:])}
                for skill in own
            ]
        columns = {"Availability": ["", "50%", "80%"], "Department": ["", "North"], "Contractor": ["", "yes"]}
        files = self.sheet("people", people, columns)
        if has_rows:
            files |= self.sheet("competences", competences, {"Learning": ["", "fast", "slow"]})
        if self.has("availability"):
            away = [name for name in self.people if name == "Di" or self.exists((name, "away"))]
            if self.has("a row for each month"):
                rows = [
                    {"Person": n, "Month": self.pick((n, "month"), MONTHS), "Availability": "10%"}
                    for n in away
                ]
            else:
                rows = [
                    {"Person": n} | {m: self.pick((n, m), ["", "0%", "50%"]) for m in MONTHS} for n in away
                ]
            files |= self.sheet("availability", rows, {})
        return files

    def others(self):
        files = {}
        if self.has("skills"):
            rows = [{"Name": name} for name in [*SKILLS, "Law"] if name == "Web" or self.exists(name)]
            rows = [row | {"Outsourcing rate": self.pick((*row.values(), "price"), ["", 9])} for row in rows]
            files |= self.sheet("skills", rows, {"Learning": ["", "typical"], "Target": ["", 1]})
        if self.has("resources"):
            rows = [{"Name": name} for name in ("money", "Lab", "Van") if name == "Van" or self.exists(name)]
            for row in rows:
                row |= {title: self.pick((row["Name"], title), ["", 90]) for title in ("Total", "Rate")}
            files |= self.sheet("resources", rows, {"Capacity": ["", 30]})
        if self.has("groups"):
            members = "; ".join(
                name for name in self.projects if name == "Pier" or self.exists((name, "group"))
            )
            rows = [{"Name": name, "Projects": members} for name in "GH" if name == "G" or self.exists(name)]
            files |= self.sheet("groups", rows, {"At most": ["", 1, 2]})
        unit = "person-months" if self.has("pace", 0.3) else ""
        settings = {"Start": "2027-01-01", "Period": "month", "Unit of work": unit, "Currency": ""}
        settings |= {"Budget": self.pick("budget", ["", 100]), "Weight of cost": self.pick("weight", ["", 0])}
        if self.has("fixed horizon"):
            settings["Periods"] = self.pick("periods", [6, 9, 12])
        return files | {"settings.csv": as_text([["Setting", "Value"], *settings.items()])}
