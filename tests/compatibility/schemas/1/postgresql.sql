SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.classes (
    id integer NOT NULL,
    code text NOT NULL,
    map text NOT NULL,
    name text NOT NULL,
    kind text NOT NULL,
    course text,
    totals_only boolean NOT NULL,
    keep_days integer NOT NULL,
    created_ms bigint NOT NULL,
    revision integer NOT NULL,
    lead text,
    lead_ms bigint,
    details text
);
CREATE SEQUENCE public.classes_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.classes_id_seq OWNED BY public.classes.id;
CREATE TABLE public.events (
    id bigint NOT NULL,
    class_id integer NOT NULL,
    topic_id integer NOT NULL,
    student_id integer NOT NULL,
    key bigint NOT NULL,
    action smallint NOT NULL,
    time_ms bigint NOT NULL
);
CREATE SEQUENCE public.events_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.events_id_seq OWNED BY public.events.id;
CREATE TABLE public.progress (
    student_id integer NOT NULL,
    version integer NOT NULL,
    record text NOT NULL
);
CREATE TABLE public.searches (
    class_id integer NOT NULL,
    key bigint NOT NULL,
    text text NOT NULL,
    week_ms bigint NOT NULL
);
CREATE TABLE public.students (
    id integer NOT NULL,
    class_id integer NOT NULL,
    identity text,
    pseudonym text NOT NULL,
    epoch text,
    joined_ms bigint NOT NULL,
    active_ms bigint NOT NULL,
    event_count integer NOT NULL,
    grade double precision,
    keys text
);
CREATE SEQUENCE public.students_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.students_id_seq OWNED BY public.students.id;
CREATE TABLE public.topics (
    id integer NOT NULL,
    class_id integer NOT NULL,
    key text NOT NULL,
    name text,
    chapter text,
    "position" integer
);
CREATE SEQUENCE public.topics_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.topics_id_seq OWNED BY public.topics.id;
ALTER TABLE ONLY public.classes ALTER COLUMN id SET DEFAULT nextval('public.classes_id_seq'::regclass);
ALTER TABLE ONLY public.events ALTER COLUMN id SET DEFAULT nextval('public.events_id_seq'::regclass);
ALTER TABLE ONLY public.students ALTER COLUMN id SET DEFAULT nextval('public.students_id_seq'::regclass);
ALTER TABLE ONLY public.topics ALTER COLUMN id SET DEFAULT nextval('public.topics_id_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('1');
INSERT INTO public.classes VALUES (1, '0123456789abcdef0123', 'light', 'Spring term', 'link', NULL, false, 365, 1790000000000, 0, NULL, NULL, NULL);
INSERT INTO public.classes VALUES (2, 'c0a27a635335f25a4ca2', 'light', 'Optics', 'portal', 'b705ccba6caab00fdc31eb21cf581f19', true, 90, 1790000000000, 0, NULL, NULL, NULL);
INSERT INTO public.events VALUES (1, 1, 3, 1, 1, 0, 1790000001000);
INSERT INTO public.events VALUES (2, 1, 3, 1, 2, 1, 1790000002000);
INSERT INTO public.events VALUES (3, 1, 3, 1, 3, 2, 1790000003000);
INSERT INTO public.events VALUES (4, 1, 2, 1, 4, 2, 1790000004000);
INSERT INTO public.events VALUES (5, 1, 2, 1, 5, 3, 1790000005000);
INSERT INTO public.events VALUES (6, 1, 2, 1, 6, 4, 1790000006000);
INSERT INTO public.events VALUES (7, 1, 2, 1, 7, 5, 1790000007000);
INSERT INTO public.events VALUES (8, 1, 1, 1, 8, 4, 1790000008000);
INSERT INTO public.events VALUES (9, 2, 6, 2, 1, 0, 1790000001000);
INSERT INTO public.events VALUES (10, 2, 6, 2, 2, 1, 1790000002000);
INSERT INTO public.events VALUES (11, 2, 6, 2, 3, 2, 1790000003000);
INSERT INTO public.events VALUES (12, 2, 5, 2, 4, 2, 1790000004000);
INSERT INTO public.events VALUES (13, 2, 5, 2, 5, 3, 1790000005000);
INSERT INTO public.events VALUES (14, 2, 5, 2, 6, 4, 1790000006000);
INSERT INTO public.events VALUES (15, 2, 5, 2, 7, 5, 1790000007000);
INSERT INTO public.events VALUES (16, 2, 4, 2, 8, 4, 1790000008000);
INSERT INTO public.progress VALUES (1, 1, '{"kind":"i-disc progress","format":1,"map":"light","erased":0,"guidance":{"at":1700000000000,"on":false},"topics":{"mirrors":{"at":1700000002000,"done":false,"opened":[7],"share":0.5},"rays":{"at":1700000001000,"done":true,"opened":[],"share":0}},"lists":{"lenses":{"at":1700000003000,"on":true}}}');
INSERT INTO public.progress VALUES (2, 1, '{"kind":"i-disc progress","format":1,"map":"light","erased":0,"guidance":{"at":1700000000000,"on":false},"topics":{"mirrors":{"at":1700000002000,"done":false,"opened":[7],"share":0.5},"rays":{"at":1700000001000,"done":true,"opened":[],"share":0}},"lists":{"lenses":{"at":1700000003000,"on":true}}}');
INSERT INTO public.searches VALUES (1, 9, 'rainbow', 1789948800000);
INSERT INTO public.searches VALUES (2, 9, 'rainbow', 1789948800000);
INSERT INTO public.students VALUES (1, 1, 'c679d66aef4faea95ea5099a7894c387d84a6c2f8d83a2ee3b7cba1a9f214994', 'Cedar Swift', '398275e766af2153', 1790000000000, 1790000060000, 8, NULL, NULL);
INSERT INTO public.students VALUES (2, 2, '961f3c63bea4b7eb4eeeaa0e227e208997b37ec721970ce711b4a6b39adbf9bf', 'Amber Giraffe', '3bdd265d80638c67', 1790000000000, 1790000060000, 8, NULL, NULL);
INSERT INTO public.topics VALUES (1, 1, 'lenses', NULL, NULL, NULL);
INSERT INTO public.topics VALUES (2, 1, 'mirrors', NULL, NULL, NULL);
INSERT INTO public.topics VALUES (3, 1, 'rays', NULL, NULL, NULL);
INSERT INTO public.topics VALUES (4, 2, 'lenses', NULL, NULL, NULL);
INSERT INTO public.topics VALUES (5, 2, 'mirrors', NULL, NULL, NULL);
INSERT INTO public.topics VALUES (6, 2, 'rays', NULL, NULL, NULL);
SELECT pg_catalog.setval('public.classes_id_seq', 2, true);
SELECT pg_catalog.setval('public.events_id_seq', 16, true);
SELECT pg_catalog.setval('public.students_id_seq', 2, true);
SELECT pg_catalog.setval('public.topics_id_seq', 6, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.classes
    ADD CONSTRAINT classes_code_unique UNIQUE (code);
ALTER TABLE ONLY public.classes
    ADD CONSTRAINT classes_key PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_key PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_student_id_key_unique UNIQUE (student_id, key);
ALTER TABLE ONLY public.progress
    ADD CONSTRAINT progress_key PRIMARY KEY (student_id);
ALTER TABLE ONLY public.searches
    ADD CONSTRAINT searches_key PRIMARY KEY (class_id, key);
ALTER TABLE ONLY public.students
    ADD CONSTRAINT students_class_id_identity_unique UNIQUE (class_id, identity);
ALTER TABLE ONLY public.students
    ADD CONSTRAINT students_class_id_pseudonym_unique UNIQUE (class_id, pseudonym);
ALTER TABLE ONLY public.students
    ADD CONSTRAINT students_key PRIMARY KEY (id);
ALTER TABLE ONLY public.topics
    ADD CONSTRAINT topics_class_id_key_unique UNIQUE (class_id, key);
ALTER TABLE ONLY public.topics
    ADD CONSTRAINT topics_key PRIMARY KEY (id);
CREATE INDEX events_of_class ON public.events USING btree (class_id, id, student_id, topic_id, action, time_ms);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_student_id_reference FOREIGN KEY (student_id) REFERENCES public.students(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.progress
    ADD CONSTRAINT progress_student_id_reference FOREIGN KEY (student_id) REFERENCES public.students(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.searches
    ADD CONSTRAINT searches_class_id_reference FOREIGN KEY (class_id) REFERENCES public.classes(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.students
    ADD CONSTRAINT students_class_id_reference FOREIGN KEY (class_id) REFERENCES public.classes(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.topics
    ADD CONSTRAINT topics_class_id_reference FOREIGN KEY (class_id) REFERENCES public.classes(id) ON DELETE CASCADE;
