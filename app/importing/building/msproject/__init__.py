"""MS Project schedules as proposals of a workspace."""
