"""Sessions, API tokens and one-time links. Each is a random secret, of which only the digest is stored.

A secret has 256 bits, so a quick hash guards it as well as a slow one would.
"""

import secrets
from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement, delete, select
from sqlalchemy.orm import Session

from app.model.errors import InputError
from app.store.documents import digest_of
from app.store.errors import NotFoundError
from app.store.queries import find
from app.store.tables import LinkRow, Purpose, SignInRow, TokenRow, now
from app.store.users import checked_name

SESSION_LIFETIME, SESSION_IDLE_TIME = timedelta(days=30), timedelta(days=7)
LINK_LIFETIMES: dict[Purpose, timedelta] = {
    "setup": timedelta(days=1),
    "invitation": timedelta(days=7),
    "reset": timedelta(days=1),
}
_TOKEN_PREFIX = "muster_"  # so that a scanner for leaked secrets can be taught to find it
_NOTED_EVERY = timedelta(minutes=5)


class DeadLinkError(InputError):
    def __init__(self, advice: str = " Ask for a new one.") -> None:
        super().__init__(f"This link has been used, has expired or was withdrawn.{advice}")


def digest(secret: str) -> str:
    return digest_of(secret.encode(errors="replace"))


def create_sign_in(session: Session, user_id: str, device: str) -> str:
    session.execute(delete(SignInRow).where(~_alive()))
    secret = secrets.token_urlsafe(32)
    session.add(SignInRow(digest=digest(secret), user_id=user_id, device=device))
    return secret


def find_sign_in(session: Session, secret: str) -> SignInRow | None:
    return session.scalar(select(SignInRow).where(SignInRow.digest == digest(secret), _alive()))


def list_sign_ins(session: Session, user_id: str) -> Sequence[SignInRow]:
    query = select(SignInRow).where(SignInRow.user_id == user_id, _alive())
    return session.scalars(query.order_by(SignInRow.used_at.desc())).all()


def delete_sign_in(session: Session, user_id: str, id: str) -> None:
    query = select(SignInRow).where(SignInRow.user_id == user_id)
    session.delete(find(session, "session", query, SignInRow.id, id))


def delete_other_sign_ins(session: Session, user_id: str, kept_id: str) -> None:
    session.execute(delete(SignInRow).where(SignInRow.user_id == user_id, SignInRow.id != kept_id))


def _alive() -> ColumnElement[bool]:
    return (SignInRow.created_at > now() - SESSION_LIFETIME) & (SignInRow.used_at > now() - SESSION_IDLE_TIME)


def note_use(row: SignInRow | TokenRow) -> bool:
    """Only now and then, so that reading seldom has to write. Gives whether it did."""
    if row.used_at is not None and row.used_at > now() - _NOTED_EVERY:
        return False
    row.used_at = now()
    return True


def create_token(session: Session, organization_id: str, user_id: str, name: str) -> str:
    name, secret = checked_name(name), _TOKEN_PREFIX + secrets.token_urlsafe(32)
    session.add(TokenRow(digest=digest(secret), organization_id=organization_id, user_id=user_id, name=name))
    return secret


def find_token(session: Session, secret: str) -> TokenRow | None:
    return session.scalar(select(TokenRow).where(TokenRow.digest == digest(secret)))


def list_tokens(session: Session, user_id: str) -> Sequence[TokenRow]:
    query = select(TokenRow).where(TokenRow.user_id == user_id)
    return session.scalars(query.order_by(TokenRow.created_at.desc())).all()


def get_token(session: Session, user_id: str, id: str) -> TokenRow:
    return find(session, "token", select(TokenRow).where(TokenRow.user_id == user_id), TokenRow.id, id)


def delete_token(session: Session, user_id: str, id: str) -> TokenRow:
    session.delete(token := get_token(session, user_id, id))
    return token


def create_link(session: Session, purpose: Purpose, **columns: str | None) -> str:
    """A new reset link takes the place of the account's last."""
    session.execute(delete(LinkRow).where(LinkRow.expires_at <= now()))
    if purpose == "reset":
        session.execute(delete(LinkRow).where(LinkRow.user_id == columns["user_id"]))
    secret, expires_at = secrets.token_urlsafe(32), now() + LINK_LIFETIMES[purpose]
    session.add(LinkRow(digest=digest(secret), purpose=purpose, expires_at=expires_at, **columns))
    return secret


def get_link(session: Session, purpose: Purpose, secret: str) -> LinkRow:
    query = select(LinkRow).where(LinkRow.digest == digest(secret), LinkRow.purpose == purpose)
    if (link := session.scalar(query.where(LinkRow.expires_at > now()))) is None:
        raise DeadLinkError
    return link


def get_issued_link(session: Session, organization_id: str, id: str) -> LinkRow:
    query = select(LinkRow).where(LinkRow.organization_id == organization_id, LinkRow.expires_at > now())
    try:
        return find(session, "link", query, LinkRow.id, id)
    except NotFoundError:
        raise DeadLinkError(advice="") from None


def spend_link(session: Session, link: LinkRow) -> None:
    """Of two who use a link at once, the second finds nothing to delete."""
    if not session.scalar(delete(LinkRow).where(LinkRow.id == link.id).returning(LinkRow.id)):
        raise DeadLinkError


def list_invitations(session: Session, organization_id: str) -> Sequence[LinkRow]:
    query = select(LinkRow).where(_invitations(organization_id), LinkRow.expires_at > now())
    return session.scalars(query.order_by(LinkRow.expires_at.desc())).all()


def delete_invitation(session: Session, organization_id: str, id: str) -> LinkRow:
    link = find(session, "invitation", select(LinkRow).where(_invitations(organization_id)), LinkRow.id, id)
    session.delete(link)
    return link


def _invitations(organization_id: str) -> ColumnElement[bool]:
    return (LinkRow.organization_id == organization_id) & (LinkRow.purpose == "invitation")
