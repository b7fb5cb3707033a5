import re

from peerwatt.pipeline.jobs import CLAIMS, interval_files, jobs_of, topic_jobs
from peerwatt.pipeline.plan import Plan
from peerwatt.pipeline.settings import load_settings, with_absolute_paths
from peerwatt.yaml_file import Layer


include: "steps.smk"


with clear_errors():
    PLAN = Plan(load_settings(ROOT, [with_absolute_paths(Layer("config", config), Path.cwd())]))
    PLAN.check()
    JOBS = {job.id: job for job in jobs_of(PLAN)}

RECIPES = Recipes(Contents(ROOT, PLAN.settings.out))
PAPERS = PLAN.settings.papers


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"
