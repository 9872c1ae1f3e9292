import subprocess
import sys
from pathlib import Path

import pytest

from components.server.modules import ModuleError, joined


def join(folder, **modules):
    for name, text in modules.items():
        (folder / f"{name}.js").write_text(text)
    return joined(folder, "main.js")


def test_joined_modules_do_what_the_modules_do(tmp_path):
    script = join(
        tmp_path,
        main='import "./loud.js";\nimport {\n  A,\n  b as c,\n  f,\n  g,\n} from "./parts.js";\n'
        'const own = "main";\nconsole.log(own, new A().own, c, f(), g.name, this);',
        parts='import "./loud.js";\n// export default import("nothing")\nconst own = "parts";\n'
        "export class A { own = own; }\nexport const { b } = { b: 2 };\n"
        "export function f() { return this; }\nexport async function g() {\n  await f();\n}",
        loud='console.log("once"); // and no new line',
    )
    (tmp_path / "joined.js").write_text(script)
    deno = [Path(sys.executable).with_name("deno"), "run", "--no-config"]
    printed = [subprocess.check_output([*deno, tmp_path / f]) for f in ("main.js", "joined.js")]
    assert printed[0].startswith(b"once\nmain parts")
    assert printed[0] == printed[1]


@pytest.mark.parametrize(
    "line",
    [
        'import a from "./other.js";',
        'import * as all from "./other.js";',
        'import { a } from "https://example.org/other.js";',
        'import { absent } from "./other.js";',
        'import "./main.js";',
        'export { a } from "./other.js";',
        "export default 1;",
        "export let changing = 1;",
        "export const { a: renamed } = window;",
        'const later = () => import("./other.js");',
        "console.log(import.meta.url);",
        "const value = await 1;",
    ],
)
def test_any_other_form_is_refused(tmp_path, line):
    with pytest.raises(ModuleError, match=r"main\.js"):
        join(tmp_path, main=line, other="export const a = 1;")
