"""An import-linter contract: only the package that defines a table writes to it.

It reads the source. A write is a new row; an `insert`, `update` or `delete` that names the table; or an
assignment to a column, through a variable that is annotated with the table, assigned one of its rows, or
named after it. A variable that loops over tables stands for each of them, and one that loops over a query's
rows is a row of its table. A table that is passed as an argument is not followed.
"""

import ast
import re
from collections import defaultdict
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
    by_name = {re.sub(r"(?<!^)(?=[A-Z])", "_", table).lower(): {table} for table in tables}
    constants = _assignments(tree.body)
    for function in (
        each for each in ast.walk(tree) if isinstance(each, ast.FunctionDef | ast.AsyncFunctionDef)
    ):
        looped = _looped_tables(function, constants, classes)
        rows = by_name | _typed_names(function, classes) | _looped_rows(function, classes, looped)
        for node in ast.walk(function):
            if isinstance(node, ast.Call):
                is_statement = ast.unparse(node.func) in _STATEMENTS and node.args
                target = ast.unparse(node.args[0] if is_statement else node.func).removesuffix(".__table__")
                for table in looped.get(target) or classes.get(target, ()):
                    yield table, node.lineno
            elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                for table in rows.get(ast.unparse(node.value).rpartition(".")[2], ()):
                    if node.attr in tables[table][1]:
                        yield table, node.lineno


def _imported_tables(tree, tables):
    """Maps each way that the module spells a table's class to a set with that class's name."""
    classes = {}
    for node in (each for each in ast.walk(tree) if isinstance(each, ast.ImportFrom)):
        for alias in node.names:
            local = alias.asname or alias.name
            if alias.name == "tables":
                classes |= {f"{local}.{table}": {table} for table in tables}
            elif (node.module or "").endswith(".tables") and alias.name in tables:
                classes[local] = {alias.name}
    return classes


def _typed_names(function, classes):
    names = {}
    for node in ast.walk(function):
        if isinstance(node, ast.arg) and node.annotation:
            names[node.arg] = classes.get(ast.unparse(node.annotation).removesuffix(" | None"))
        elif isinstance(node, ast.Assign) and (got := _NEW_OR_GOT.match(ast.unparse(node.value))):
            names[ast.unparse(node.targets[0])] = classes.get(got[1])
    return {name: table for name, table in names.items() if table}


def _assignments(nodes):
    named = {}
    for node in nodes:
        if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            named.setdefault(ast.unparse(target), []).append(node.value)
    return named


def _loops(function, constants):
    """Yields each loop variable's name, with every node of what it loops over, following named values."""
    values = constants | _assignments(ast.walk(function))
    for loop in ast.walk(function):
        if isinstance(loop, ast.For | ast.AsyncFor | ast.comprehension):
            nodes, followed = list(ast.walk(loop.iter)), set()
            for node in nodes:
                if isinstance(node, ast.Name) and node.id not in followed:
                    followed.add(node.id)
                    nodes += (each for value in values.get(node.id, ()) for each in ast.walk(value))
            for name in (each.id for each in ast.walk(loop.target) if isinstance(each, ast.Name)):
                yield name, nodes


def _looped_tables(function, constants, classes):
    """By loop variable, the tables in the tuple, list, set or dictionary that it loops over."""
    looped = defaultdict(set)
    for name, nodes in _loops(function, constants):
        for node in nodes:
            if isinstance(node, ast.Tuple | ast.List | ast.Set | ast.Dict):
                for member in ast.iter_child_nodes(node):
                    looped[name] |= classes.get(ast.unparse(member), set())
    return looped


def _looped_rows(function, classes, looped):
    """By loop variable, the tables whose selected rows it loops over."""
    rows = defaultdict(set)
    for name, nodes in _loops(function, {}):
        for node in nodes:
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "select" and node.args:
                selected = ast.unparse(node.args[0])
                rows[name] |= looped.get(selected) or classes.get(selected, set())
    return {name: found for name, found in rows.items() if found}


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
