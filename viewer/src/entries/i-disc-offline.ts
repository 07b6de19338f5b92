import { start } from "../offline/start";

start();
