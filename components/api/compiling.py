"""What every request needs while the kernels are not compiled."""

from flask import Response

from components.api.responses import as_json
from components.api.routing import blueprint
from model.kernels import jit

blueprint.before_app_request(jit.renew_allowance)


@blueprint.app_errorhandler(jit.CompileError)
def not_compiled(error: jit.CompileError) -> Response:
    return as_json({"error": str(error)}, 503)
