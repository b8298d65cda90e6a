"""Print the OpenAPI document: `python -m service.api > openapi/openapi.json`."""

import json

from service.api.app import create_app
from worker.settings import Settings

print(json.dumps(create_app(Settings(), "redis://").openapi(), indent=2))
