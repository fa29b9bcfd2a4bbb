"""A task with a combined time reserve: repair `laws`, the `lost_time` they cause, and the `task` as worked."""
