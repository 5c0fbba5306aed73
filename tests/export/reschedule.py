"""Reads MS Project files with MPXJ, schedules them again, and prints what it finds as JSON.

It is a program of its own, since a Java machine cannot be stopped in the process that started it.
"""

import json
import sys

import jpype
import mpxj  # noqa: F401  (puts the library on the class path)

jpype.startJVM("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dlog4j2.statusLoggerLevel=OFF")
HOURS = jpype.JClass("org.mpxj.TimeUnit").HOURS


def dates(project):
    return [[str(task.getStart()), str(task.getFinish())] for task in project.getTasks()]


def described(path):
    project = jpype.JClass("org.mpxj.mspdi.MSPDIReader")().read(path)
    properties = project.getProjectProperties()

    def hours(duration):
        return float(duration.convertUnits(HOURS, properties).getDuration())

    found = {
        "calendars": [str(each.getName()) for each in project.getCalendars()],
        "names": [str(task.getName()) for task in project.getTasks()],
        "links": project.getRelations().size(),
        "assignments": [
            {
                "task": str(each.getTask().getName()),
                "resource": str(each.getResource().getName()),
                "kind": str(each.getResource().getType().name()),
                "duration": hours(each.getTask().getDuration()),
                "work": hours(each.getWork()),
                "percent": float(each.getUnits()),
            }
            for each in project.getResourceAssignments()
        ],
        "read": dates(project),
    }
    jpype.JClass("org.mpxj.cpm.MicrosoftScheduler")().schedule(project, properties.getStartDate())
    return found | {"rescheduled": dates(project)}


print(json.dumps([described(path) for path in sys.argv[1:]]))
