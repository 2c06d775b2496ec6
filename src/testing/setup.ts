import { Heap } from "../runtime/heap";

Heap.poisons = true;
