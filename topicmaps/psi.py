"""Published subject identifiers and datatypes that carry a meaning here."""

_TMDM = "http://psi.topicmaps.org/iso13250/model/"
TYPE_INSTANCE = _TMDM + "type-instance"
TYPE = _TMDM + "type"
INSTANCE = _TMDM + "instance"
SUPERTYPE_SUBTYPE = _TMDM + "supertype-subtype"
SUPERTYPE = _TMDM + "supertype"
SUBTYPE = _TMDM + "subtype"
TOPIC_NAME = _TMDM + "topic-name"
SORT = _TMDM + "sort"

XTM1_CORE = "http://www.topicmaps.org/xtm/1.0/core.xtm#"
XTM1_SUPERCLASS_SUBCLASS = XTM1_CORE + "superclass-subclass"
XTM1_SUPERCLASS = XTM1_CORE + "superclass"
XTM1_SUBCLASS = XTM1_CORE + "subclass"
# The types of what a file leaves untyped.
XTM1_ASSOCIATION = XTM1_CORE + "association"
XTM1_ROLE = XTM1_CORE + "role"
XTM1_OCCURRENCE = XTM1_CORE + "occurrence"
XTM1_SORT = XTM1_CORE + "sort"
XTM1_DISPLAY = XTM1_CORE + "display"
# The theme of a variant that a file gives no scope of its own.
UNSPECIFIED = "urn:idisc:psi:unspecified"

_HIERARCHY = "http://www.techquila.com/psi/hierarchy/#"
HIERARCHICAL_RELATION_TYPE = _HIERARCHY + "hierarchical-relation-type"
SUPERORDINATE_ROLE_TYPE = _HIERARCHY + "superordinate-role-type"
SUBORDINATE_ROLE_TYPE = _HIERARCHY + "subordinate-role-type"

CMAPTOOLS = "http://cmap.coginst.uwf.edu/#"

XSD = "http://www.w3.org/2001/XMLSchema#"
STRING = XSD + "string"
ANY_URI = XSD + "anyURI"
ANY_TYPE = XSD + "anyType"
INTEGER = XSD + "integer"
DECIMAL = XSD + "decimal"
DOUBLE = XSD + "double"
DATE = XSD + "date"
DATE_TIME = XSD + "dateTime"

# The course vocabulary; docs/course-vocabulary.md describes it for other tools.
COURSE_VOCABULARY = "urn:idisc:psi:"
# Topic types. The one instance of COURSE reifies the map and holds its title.
COURSE = COURSE_VOCABULARY + "course"
CHAPTER = COURSE_VOCABULARY + "chapter"
SECTION = COURSE_VOCABULARY + "section"
TERM = COURSE_VOCABULARY + "term"
# Reifies a map that is no course, and holds the title that an editor gave it.
THIS_MAP = COURSE_VOCABULARY + "this-map"
# A second type of the terms, and the type of the association types, that no author marked.
FOUND = COURSE_VOCABULARY + "found"
# Association types, each followed by its two role types.
CONTAINS = COURSE_VOCABULARY + "contains"
WHOLE = COURSE_VOCABULARY + "whole"
PART = COURSE_VOCABULARY + "part"
REQUIRES = COURSE_VOCABULARY + "requires"
DEPENDENT = COURSE_VOCABULARY + "dependent"
PREREQUISITE = COURSE_VOCABULARY + "prerequisite"
CROSS_REFERENCE = COURSE_VOCABULARY + "cross-reference"
REFERRER = COURSE_VOCABULARY + "referrer"
REFERENT = COURSE_VOCABULARY + "referent"
USES = COURSE_VOCABULARY + "uses"
USER = COURSE_VOCABULARY + "user"
USED = COURSE_VOCABULARY + "used"
MENTIONS = COURSE_VOCABULARY + "mentions"  # With the roles of USES.
BUILDS_ON = COURSE_VOCABULARY + "builds-on"
LATER = COURSE_VOCABULARY + "later"
EARLIER = COURSE_VOCABULARY + "earlier"
# A concept map's linking phrase is an association type: this prefix, followed by its words.
LINKING_PHRASE = COURSE_VOCABULARY + "linking-phrase:"
SOURCE = COURSE_VOCABULARY + "source"
TARGET = COURSE_VOCABULARY + "target"
# The type of a topic's further names, and the prefix of the theme for a language's tag.
ALIAS = COURSE_VOCABULARY + "alias"
LANGUAGE = COURSE_VOCABULARY + "language:"
# Occurrence types. POSITION is an integer: the topic's place in the whole course's teaching order.
POSITION = COURSE_VOCABULARY + "position"
# An integer: the place among its siblings, in a map that has no teaching order.
RANK = COURSE_VOCABULARY + "rank"
DESCRIPTION = COURSE_VOCABULARY + "description"
MATERIAL = COURSE_VOCABULARY + "material"
# A file that the pages of a course need, such as an image. An occurrence of the course itself.
ASSET = COURSE_VOCABULARY + "asset"
