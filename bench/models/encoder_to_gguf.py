"""Writes a BERT sentence encoder from Hugging Face as a GGUF file, for llama.cpp.

Prints the vector that Transformers gives a phrase, against which the server is checked.
"""

import json
import sys

import gguf
import torch
from transformers import AutoModel, AutoTokenizer

name, output, phrase = sys.argv[1:]
model = AutoModel.from_pretrained(name)
tokenizer = AutoTokenizer.from_pretrained(name)
config = model.config

writer = gguf.GGUFWriter(output, "bert")
writer.add_block_count(config.num_hidden_layers)
writer.add_context_length(config.max_position_embeddings)
writer.add_embedding_length(config.hidden_size)
writer.add_feed_forward_length(config.intermediate_size)
writer.add_head_count(config.num_attention_heads)
writer.add_layer_norm_eps(config.layer_norm_eps)
writer.add_causal_attention(False)
writer.add_pooling_type(gguf.PoolingType.MEAN)


def spelling(token):
    """llama.cpp marks the pieces that start a word, and WordPiece those that go on with one."""
    if token.startswith("##"):
        return token[2:]
    return token if token in tokenizer.all_special_tokens else "\u2581" + token


vocabulary = tokenizer.get_vocab()
writer.add_tokenizer_model("bert")
writer.add_token_list([spelling(token) for token in sorted(vocabulary, key=vocabulary.get)])
writer.add_token_type_count(config.type_vocab_size)

names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.BERT, config.num_hidden_layers)
for key, tensor in model.state_dict().items():
    if not key.startswith("pooler."):
        writer.add_tensor(names.get_name(key, try_suffixes=[".weight", ".bias"]), tensor.numpy())

writer.write_header_to_file()
writer.write_kv_data_to_file()
writer.write_tensors_to_file()
writer.close()

with torch.no_grad():
    states = model(**tokenizer(phrase, return_tensors="pt")).last_hidden_state[0]
print(json.dumps(torch.nn.functional.normalize(states.mean(0), dim=0).tolist()))
