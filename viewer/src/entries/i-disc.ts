import { served } from "../data/served";
import { define } from "../element";

define(served);
