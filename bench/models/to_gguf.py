"""Writes a SmolLM2 model from Hugging Face as an 8-bit GGUF file, for llama.cpp."""

import json
import sys
from pathlib import Path

import gguf
from huggingface_hub import snapshot_download
from safetensors.torch import load_file

name, output = sys.argv[1:]
folder = Path(snapshot_download(name, allow_patterns=["*.json", "*.txt", "model.safetensors"]))
config = json.loads((folder / "config.json").read_text())
layers = config["num_hidden_layers"]
heads = {"q_proj": config["num_attention_heads"], "k_proj": config["num_key_value_heads"]}

writer = gguf.GGUFWriter(output, "llama")
writer.add_block_count(layers)
writer.add_context_length(config["max_position_embeddings"])
writer.add_embedding_length(config["hidden_size"])
writer.add_feed_forward_length(config["intermediate_size"])
writer.add_head_count(heads["q_proj"])
writer.add_head_count_kv(heads["k_proj"])
writer.add_rope_freq_base(config["rope_theta"])
writer.add_layer_norm_rms_eps(config["rms_norm_eps"])

tokenizer = json.loads((folder / "tokenizer.json").read_text("utf-8"))
vocabulary = tokenizer["model"]["vocab"]
special = {token["content"] for token in tokenizer["added_tokens"]}
tokens = sorted(vocabulary, key=vocabulary.get)
writer.add_tokenizer_model("gpt2")
writer.add_tokenizer_pre("smollm")
writer.add_token_list(tokens)
writer.add_token_types(
    [gguf.TokenType.CONTROL if token in special else gguf.TokenType.NORMAL for token in tokens]
)
gguf.SpecialVocab(folder, load_merges=True).add_to_gguf(writer)

names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, layers)
for key, tensor in load_file(folder / "model.safetensors").items():
    weights = tensor.float().numpy()
    rows, *columns = weights.shape
    count = heads.get(key.split(".")[-2])
    if count:
        # Transformers rotates the two halves of a head against each other, and llama.cpp neighbours.
        weights = weights.reshape(count, 2, -1, *columns).swapaxes(1, 2).reshape(rows, *columns)
    kind = gguf.GGMLQuantizationType.Q8_0 if columns else gguf.GGMLQuantizationType.F32
    target = names.get_name(key, try_suffixes=[".weight"])
    writer.add_tensor(target, gguf.quantize(weights, kind), raw_dtype=kind)

writer.write_header_to_file()
writer.write_kv_data_to_file()
writer.write_tensors_to_file()
writer.close()
