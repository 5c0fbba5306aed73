"""The short forms of the account pages: what was typed, and what is wrong with it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Annotated, Any

from fastapi import Depends, Request, Response

from app.model.errors import Fault, InputError
from app.store import login_throttle, users
from app.store.tables import Role, UserRow
from app.web.access import Viewer
from app.web.access.origins import client_address
from app.web.access.roles import DESCRIPTIONS
from app.web.common.rendering import render


@dataclass
class Form:
    typed: dict[str, str] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)  # by field; "" is the form as a whole
    status: int = HTTPStatus.OK
    headers: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> str:
        return self.typed.get(name, "")

    @property
    def role(self) -> Role:
        for role in DESCRIPTIONS:
            if role == self["role"]:
                return role
        raise refusal("role", "choose one of the roles")

    @contextmanager
    def attempt(self, viewer: Viewer, **renamed: str) -> Iterator[None]:
        """On a refusal, roll the block back and record the faults. `renamed` moves them to other fields."""
        try:
            yield
        except InputError as error:
            viewer.session.rollback()
            for fault in error.faults:
                name = str(fault.location[0]) if fault.location else ""
                self.errors[renamed.get(name, name)] = fault.message
            self.status = HTTPStatus.UNPROCESSABLE_ENTITY
            if isinstance(error, login_throttle.TooManyGuessesError):
                self.status, self.headers = HTTPStatus.TOO_MANY_REQUESTS, {"Retry-After": str(error.seconds)}

    def show(self, request: Request, template: str, **context: Any) -> Response:
        response = render(request, f"accounts/{template}", status=self.status, form=self, **context)
        response.headers.update(self.headers)
        return response


async def _posted(request: Request) -> Form:
    return Form({name: value for name, value in (await request.form()).items() if isinstance(value, str)})


Posted = Annotated[Form, Depends(_posted)]


def refusal(field: str, message: str) -> InputError:
    return InputError([Fault(message, field, (field,))])


def proven_user(request: Request, viewer: Viewer, email: str, password: str) -> UserRow | None:
    """The account, if this is its password. It commits, so it comes before any other change."""
    session, address = viewer.session, client_address(request)
    user = users.find_user(session, email)
    target = login_throttle.target_of(email, user)
    login_throttle.count_guess(session, target, address)
    session.commit()
    if not users.password_fits(user, password):
        return None
    login_throttle.uncount_guess(session, target, address)
    session.commit()
    return user


def confirmed_user(request: Request, viewer: Viewer, form: Form, field: str) -> UserRow:
    """The viewer's own account, for a step that someone at an unattended browser must not be able to take."""
    assert viewer.account is not None
    if (user := proven_user(request, viewer, viewer.account.email, form[field])) is None:
        raise refusal(field, "that is not your password")
    return user
