"""A task with a combined time reserve: repair `laws`, the `lost_time` they cause, `bounds`, the `task` as worked."""
