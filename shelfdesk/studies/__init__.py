"""The planner's decisions beside the planogram: sizing the pick area, and palletising."""
