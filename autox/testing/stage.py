from autox.backstage.stage import Stage, file_stage, fix_version, inline_stage, starter_stage

__all__ = ["Stage", "file_stage", "fix_version", "inline_stage", "starter_stage"]
