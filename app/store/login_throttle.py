"""Limits on guessing passwords. The counts are in the database, so that all web processes share them."""

import math
from datetime import timedelta

from sqlalchemy import delete, update
from sqlalchemy.orm import Session

from app.model import wording
from app.model.errors import InputError
from app.store.credentials import digest
from app.store.queries import upsert
from app.store.tables import GuessRow, UserRow, now
from app.store.users import plain_email

WINDOW = timedelta(minutes=15)
# An account's limit is far above one address's, so that a stranger cannot lock its holder out.
PER_ACCOUNT_AND_ADDRESS, PER_ADDRESS, PER_ACCOUNT = 5, 100, 50


class TooManyGuessesError(InputError):
    def __init__(self, wait: timedelta) -> None:
        self.seconds = max(math.ceil(wait.total_seconds()), 1)
        minutes = wording.count(math.ceil(self.seconds / 60), "minute")
        super().__init__(f"Too many wrong passwords. Try again in {minutes}.")


def target_of(email: str, user: UserRow | None) -> str:
    """What a guess is aimed at: an account's present password, so that a new one starts with no counts."""
    return f"{plain_email(email)} {user.password_hash if user else ''}"


def count_guess(session: Session, target: str, address: str) -> None:
    """Count before checking the password, and commit at once: guesses sent together must all count."""
    session.execute(delete(GuessRow).where(GuessRow.expires_at <= now()))
    for key, limit in _limits(target, address).items():
        first = upsert(session, GuessRow).values(digest=key, count=1, expires_at=now() + WINDOW)
        counted = first.on_conflict_do_update(index_elements=["digest"], set_={"count": GuessRow.count + 1})
        count, expires_at = session.execute(counted.returning(GuessRow.count, GuessRow.expires_at)).one()
        if count > limit:
            raise TooManyGuessesError(expires_at - now())


def uncount_guess(session: Session, target: str, address: str) -> None:
    """The password was right. That says nothing for other guesses from the address, or at the account."""
    both, *others = _limits(target, address)
    session.execute(delete(GuessRow).where(GuessRow.digest == both))
    for key in others:
        session.execute(update(GuessRow).where(GuessRow.digest == key).values(count=GuessRow.count - 1))


def _limits(target: str, address: str) -> dict[str, int]:
    return {
        digest(f"both {address} {target}"): PER_ACCOUNT_AND_ADDRESS,
        digest(f"address {address}"): PER_ADDRESS,
        digest(f"account {target}"): PER_ACCOUNT,
    }
