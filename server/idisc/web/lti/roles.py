"""What a launch's roles come to."""

from collections.abc import Collection

from idisc.web.security.access import Role

_VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2/"
_TEACHING = {"Instructor", "Administrator", "ContentDeveloper", "TeachingAssistant"}
_ADMINISTRATORS = {
    f"{_VOCABULARY}{scope}/person#{name}"
    for scope in ("system", "institution")
    for name in ("Administrator", "SysAdmin")
}
_EMPLOYEES = {f"{_VOCABULARY}institution/person#{name}" for name in ("Faculty", "Staff", "Instructor")}


def role_in_course(roles: Collection[str]) -> Role:
    """The course's own roles decide: Canvas also sends those that a person has anywhere else."""
    # The short names are deprecated, but allowed.
    names = [role.removeprefix(_VOCABULARY + "membership#") for role in roles]
    principal = {name for name in names if name.isalpha()}
    # Such as membership/Instructor#TeachingAssistant, which Open edX gives to students who moderate a forum.
    prefix = _VOCABULARY + "membership/"
    implied = {role.removeprefix(prefix).partition("#")[0] for role in roles if role.startswith(prefix)}
    if memberships := principal or implied:
        return "instructor" if memberships & _TEACHING else "learner"
    return "instructor" if _ADMINISTRATORS.intersection(roles) else "guest"


def may_pick(roles: Collection[str]) -> bool:
    """Outside a course, as in a portal's personal pages, the institution's staff may add links too."""
    role = role_in_course(roles)
    return role == "instructor" or (role == "guest" and not _EMPLOYEES.isdisjoint(roles))
