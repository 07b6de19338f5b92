BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('1');
CREATE TABLE classes (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	code TEXT NOT NULL, 
	map TEXT NOT NULL, 
	name TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	course TEXT, 
	totals_only BOOLEAN NOT NULL, 
	keep_days INTEGER NOT NULL, 
	created_ms BIGINT NOT NULL, 
	revision INTEGER NOT NULL, 
	lead TEXT, 
	lead_ms BIGINT, 
	details TEXT, 
	CONSTRAINT classes_code_unique UNIQUE (code)
);
INSERT INTO "classes" VALUES(1,'0123456789abcdef0123','light','Spring term','link',NULL,0,365,1790000000000,0,NULL,NULL,NULL);
INSERT INTO "classes" VALUES(2,'c0a27a635335f25a4ca2','light','Optics','portal','b705ccba6caab00fdc31eb21cf581f19',1,90,1790000000000,0,NULL,NULL,NULL);
CREATE TABLE events (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	class_id INTEGER NOT NULL, 
	topic_id INTEGER NOT NULL, 
	student_id INTEGER NOT NULL, 
	"key" BIGINT NOT NULL, 
	action SMALLINT NOT NULL, 
	time_ms BIGINT NOT NULL, 
	CONSTRAINT events_student_id_reference FOREIGN KEY(student_id) REFERENCES students (id) ON DELETE CASCADE, 
	CONSTRAINT events_student_id_key_unique UNIQUE (student_id, "key")
);
INSERT INTO "events" VALUES(1,1,3,1,1,0,1790000001000);
INSERT INTO "events" VALUES(2,1,3,1,2,1,1790000002000);
INSERT INTO "events" VALUES(3,1,3,1,3,2,1790000003000);
INSERT INTO "events" VALUES(4,1,2,1,4,2,1790000004000);
INSERT INTO "events" VALUES(5,1,2,1,5,3,1790000005000);
INSERT INTO "events" VALUES(6,1,2,1,6,4,1790000006000);
INSERT INTO "events" VALUES(7,1,2,1,7,5,1790000007000);
INSERT INTO "events" VALUES(8,1,1,1,8,4,1790000008000);
INSERT INTO "events" VALUES(9,2,6,2,1,0,1790000001000);
INSERT INTO "events" VALUES(10,2,6,2,2,1,1790000002000);
INSERT INTO "events" VALUES(11,2,6,2,3,2,1790000003000);
INSERT INTO "events" VALUES(12,2,5,2,4,2,1790000004000);
INSERT INTO "events" VALUES(13,2,5,2,5,3,1790000005000);
INSERT INTO "events" VALUES(14,2,5,2,6,4,1790000006000);
INSERT INTO "events" VALUES(15,2,5,2,7,5,1790000007000);
INSERT INTO "events" VALUES(16,2,4,2,8,4,1790000008000);
CREATE TABLE progress (
	student_id INTEGER NOT NULL, 
	version INTEGER NOT NULL, 
	record TEXT NOT NULL, 
	CONSTRAINT progress_key PRIMARY KEY (student_id), 
	CONSTRAINT progress_student_id_reference FOREIGN KEY(student_id) REFERENCES students (id) ON DELETE CASCADE
);
INSERT INTO "progress" VALUES(1,1,'{"kind":"i-disc progress","format":1,"map":"light","erased":0,"guidance":{"at":1700000000000,"on":false},"topics":{"mirrors":{"at":1700000002000,"done":false,"opened":[7],"share":0.5},"rays":{"at":1700000001000,"done":true,"opened":[],"share":0}},"lists":{"lenses":{"at":1700000003000,"on":true}}}');
INSERT INTO "progress" VALUES(2,1,'{"kind":"i-disc progress","format":1,"map":"light","erased":0,"guidance":{"at":1700000000000,"on":false},"topics":{"mirrors":{"at":1700000002000,"done":false,"opened":[7],"share":0.5},"rays":{"at":1700000001000,"done":true,"opened":[],"share":0}},"lists":{"lenses":{"at":1700000003000,"on":true}}}');
CREATE TABLE searches (
	class_id INTEGER NOT NULL, 
	"key" BIGINT NOT NULL, 
	text TEXT NOT NULL, 
	week_ms BIGINT NOT NULL, 
	CONSTRAINT searches_key PRIMARY KEY (class_id, "key"), 
	CONSTRAINT searches_class_id_reference FOREIGN KEY(class_id) REFERENCES classes (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO "searches" VALUES(1,9,'rainbow',1789948800000);
INSERT INTO "searches" VALUES(2,9,'rainbow',1789948800000);
CREATE TABLE students (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	class_id INTEGER NOT NULL, 
	identity TEXT, 
	pseudonym TEXT NOT NULL, 
	epoch TEXT, 
	joined_ms BIGINT NOT NULL, 
	active_ms BIGINT NOT NULL, 
	event_count INTEGER NOT NULL, 
	grade DOUBLE, 
	keys TEXT, 
	CONSTRAINT students_class_id_reference FOREIGN KEY(class_id) REFERENCES classes (id) ON DELETE CASCADE, 
	CONSTRAINT students_class_id_identity_unique UNIQUE (class_id, identity), 
	CONSTRAINT students_class_id_pseudonym_unique UNIQUE (class_id, pseudonym)
);
INSERT INTO "students" VALUES(1,1,'c679d66aef4faea95ea5099a7894c387d84a6c2f8d83a2ee3b7cba1a9f214994','Cherry Wren','4585f7af2ed8f697',1790000000000,1790000060000,8,NULL,NULL);
INSERT INTO "students" VALUES(2,2,'961f3c63bea4b7eb4eeeaa0e227e208997b37ec721970ce711b4a6b39adbf9bf','Silver Wren','f46535f73f8f0614',1790000000000,1790000060000,8,NULL,NULL);
CREATE TABLE topics (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	class_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT, 
	chapter TEXT, 
	position INTEGER, 
	CONSTRAINT topics_class_id_reference FOREIGN KEY(class_id) REFERENCES classes (id) ON DELETE CASCADE, 
	CONSTRAINT topics_class_id_key_unique UNIQUE (class_id, "key")
);
INSERT INTO "topics" VALUES(1,1,'lenses',NULL,NULL,NULL);
INSERT INTO "topics" VALUES(2,1,'mirrors',NULL,NULL,NULL);
INSERT INTO "topics" VALUES(3,1,'rays',NULL,NULL,NULL);
INSERT INTO "topics" VALUES(4,2,'lenses',NULL,NULL,NULL);
INSERT INTO "topics" VALUES(5,2,'mirrors',NULL,NULL,NULL);
INSERT INTO "topics" VALUES(6,2,'rays',NULL,NULL,NULL);
CREATE INDEX events_of_class ON events (class_id, id, student_id, topic_id, action, time_ms);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('classes',2);
INSERT INTO "sqlite_sequence" VALUES('students',2);
INSERT INTO "sqlite_sequence" VALUES('topics',6);
INSERT INTO "sqlite_sequence" VALUES('events',16);
COMMIT;
