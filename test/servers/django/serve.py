"""Makes the tables and a user, then runs the server of `runserver`, which can't itself report a free port."""

import os

from django.core.management import call_command
from django.core.servers.basehttp import ThreadedWSGIServer, WSGIRequestHandler
from django.core.wsgi import get_wsgi_application

os.environ["DJANGO_SETTINGS_MODULE"] = "settings"
application = get_wsgi_application()
call_command("migrate", run_syncdb=True, verbosity=0)

# Models can be imported only once Django is set up.
from django.contrib.auth.models import User
from rest_framework.authtoken.models import Token

Token.objects.create(user=User.objects.create_user("ann", password="ann-password"), key="ann-token")

server = ThreadedWSGIServer(("127.0.0.1", 0), WSGIRequestHandler)
server.set_app(application)
print(f"Listening on http://127.0.0.1:{server.server_port}", flush=True)
server.serve_forever()
