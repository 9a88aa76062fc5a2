"""An import-linter contract: only the package that defines a table writes to it.

It reads the source. A write is a new row; an `insert`, `update` or `delete` that names the table; or an
assignment to a column, through a variable that is annotated with the table, assigned one of its rows, or
named after it. So a write in a loop over several tables, as in `checkouts.link_guest`, is not seen.
"""

import ast
import re
from pathlib import Path

from importlinter import Contract, ContractCheck, fields, output

_STATEMENTS = {"insert", "update", "delete"}
_NEW_OR_GOT = re.compile(r"(?:await \S+\.get(?:_one)?\()?([\w.]+)[,(]")


def tables_in(root):
    """By class name: the package that defines the table, and its columns."""
    tables = {}
    for path in root.glob("paykeel/*/tables.py"):
        for node in ast.parse(path.read_text()).body:
            if isinstance(node, ast.ClassDef) and "__tablename__" in ast.unparse(node):
                columns = {each.target.id for each in node.body if isinstance(each, ast.AnnAssign)}
                tables[node.name] = (
                    path.parent.name,
                    columns | ({"due_at"} if "DueEntity" in ast.unparse(node) else set()),
                )
    return tables


def writes_in(source, tables):
    """Yields the table and the line of each write."""
    tree = ast.parse(source)
    classes = _imported_tables(tree, tables)
    by_name = {re.sub(r"(?<!^)(?=[A-Z])", "_", table).lower(): table for table in tables}
    for function in (
        each for each in ast.walk(tree) if isinstance(each, ast.FunctionDef | ast.AsyncFunctionDef)
    ):
        rows = by_name | _typed_names(function, classes)
        for node in ast.walk(function):
            if isinstance(node, ast.Call):
                is_statement = ast.unparse(node.func) in _STATEMENTS and node.args
                if table := classes.get(ast.unparse(node.args[0] if is_statement else node.func)):
                    yield table, node.lineno
            elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                table = rows.get(ast.unparse(node.value).rpartition(".")[2])
                if table and node.attr in tables[table][1]:
                    yield table, node.lineno


def _imported_tables(tree, tables):
    """Maps each way that the module spells a table's class to that class's name."""
    classes = {}
    for node in (each for each in ast.walk(tree) if isinstance(each, ast.ImportFrom)):
        for alias in node.names:
            local = alias.asname or alias.name
            if alias.name == "tables":
                classes |= {f"{local}.{table}": table for table in tables}
            elif (node.module or "").endswith(".tables") and alias.name in tables:
                classes[local] = alias.name
    return classes


def _typed_names(function, classes):
    names = {}
    for node in ast.walk(function):
        if isinstance(node, ast.arg) and node.annotation:
            names[node.arg] = classes.get(ast.unparse(node.annotation).removesuffix(" | None"))
        elif isinstance(node, ast.Assign) and (got := _NEW_OR_GOT.match(ast.unparse(node.value))):
            names[ast.unparse(node.targets[0])] = classes.get(got[1])
    return {name: table for name, table in names.items() if table}


class TableOwners(Contract):
    # Each is `<module or package> writes <Table>`. `*` stands for any module, or any table.
    exceptions = fields.ListField(subfield=fields.StringField())

    def check(self, graph, verbose):
        root = Path()
        tables, unused, foreign = tables_in(root), set(self.exceptions), set()
        for path in (
            each for top in self.session_options["root_packages"] for each in root.glob(f"{top}/**/*.py")
        ):
            module = ".".join(path.with_suffix("").parts)
            if ".sandbox." in module:
                continue
            for table, line in writes_in(path.read_text(), tables):
                if module.startswith(f"paykeel.{tables[table][0]}."):
                    continue
                allowed = {each for each in self.exceptions if _allows(each, module, table)}
                unused -= allowed
                if not allowed:
                    foreign.add(f"{path}:{line} writes {table}, which belongs to paykeel.{tables[table][0]}.")
        faults = [*sorted(foreign), *(f"This exception is not needed: {each}" for each in sorted(unused))]
        return ContractCheck(kept=not faults, metadata={"faults": faults})

    def render_broken_contract(self, check):
        for fault in check.metadata["faults"]:
            output.print_error(fault)


def _allows(exception, module, table):
    writer, written = exception.split(" writes ")
    return written in ("*", table) and (writer == "*" or f"{module}.".startswith(f"{writer}."))
