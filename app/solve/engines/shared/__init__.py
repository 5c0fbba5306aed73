"""Shared staffing: people divide their time among tasks, period by period."""
